/** Who may connect: the file of users, and the checking of their passwords. */
@NullMarked
package dev.paceline.server.internal.auth;

import org.jspecify.annotations.NullMarked;
