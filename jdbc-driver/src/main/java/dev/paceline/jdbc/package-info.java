/** The JDBC driver, for a folder in this process or a server elsewhere. */
@NullMarked
package dev.paceline.jdbc;

import org.jspecify.annotations.NullMarked;
