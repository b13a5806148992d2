/** Excel workbooks, with the streaming reader of fastexcel. */
@NullMarked
package dev.paceline.formats.internal.xlsx;

import org.jspecify.annotations.NullMarked;
