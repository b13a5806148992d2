package dev.paceline.formats.internal.csv;

import java.io.Serializable;

/**
 * What stands at the end of a file and is not plain data.
 *
 * @param bytes how many of the file's last bytes are left out
 * @param lines how many lines among them are not blank
 * @param excerpt from the first of those lines
 * @param totalsLabel the label of a last row that is kept but looks like a sum, else empty
 */
public record Footer(int bytes, int lines, String excerpt, String totalsLabel)
    implements Serializable {
  static final Footer NONE = new Footer(0, 0, "", "");
}
