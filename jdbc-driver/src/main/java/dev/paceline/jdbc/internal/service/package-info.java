/** What the JDBC classes need of an engine, be it in this process or behind a socket. */
@NullMarked
package dev.paceline.jdbc.internal.service;

import org.jspecify.annotations.NullMarked;
