/** Notebooks as text: their files, the markers between paragraphs, and form fields. */
@NullMarked
package dev.paceline.server.internal.notebook;

import org.jspecify.annotations.NullMarked;
