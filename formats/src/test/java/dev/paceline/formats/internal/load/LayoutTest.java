package dev.paceline.formats.internal.load;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finding the table in a file: its dialect, titles, header and footer. */
class LayoutTest {
  @RegisterExtension final Folder folder = new Folder();

  @Test
  void warnsOfAnAssumedHeaderThatIsALittleLikeTheText() {
    assertThat(folder.read("Jo,red\nAl,red\nBo,tan\n").warnings())
        .contains("line 1 is read as the header");
    assertThat(folder.read("name,colour\nAl,red\nBo,tan\n").warnings()).isEmpty();
  }

  @Test
  void keepsAFirstRowOfTextThatIsLikeTheRowsBelow() {
    assertThat(folder.read("Jo,red\nAl,red\nBo,tan\nCy,red\n").rows()).hasSize(4);
    assertThat(folder.read("A-101,Jo\nB-202,Al\nC-303,Bo\nD-404,Cy\n").rows()).hasSize(4);
  }

  /** In the files a tilde ends a line. The results are the names and then the rows. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          a|b~1|x,y~                                   => a|b~1|x,y
          a^b~1^x~                                     => a|b~1|x
          id,tags~1,a;b~2,c;d~                         => id|tags~1|a;b~2|c;d
          id,path,n~1,a|b|c,5~2,d|e|f~                 => id|path|n~1|a|b|c|5~2|d|e|f|null
          Name, full;n~Doe, Jo;1~Roe, Al;2~            => Name, full|n~Doe, Jo|1~Roe, Al|2
          "a;b",c~"1;2",3~                             => a;b|c~1;2|3
          "sep=;"~a;b~1,5;x~                           => a|b~1.5|x
          a,b~1,'x, y'~2,'it''s'~                      => a|b~1|x, y~2|it's
          a,b~1,'Tis fine~2,the dogs'~                 => a|b~1|'Tis fine~2|the dogs'
          a, b, c~1, "x, y", z~2, w, v~                => a|b|c~1|x, y|z~2|w|v
          a, b, c~1,"x, y", z~2, w, v~                 => a|b|c~1|x, y|z~2|w|v
          a,b~"",1~x,""~                               => a|b~|1~x|null
          a,b~1, x~2, y~                               => a|b~1| x~2| y
          a,b~"1" ,"x"  ~                              => a|b~1|x
          a,b~1,"5\\""~2,"6\\""~                       => a|b~1|5"~2|6"
          price~1,5~2,25~                              => price~1.50~2.25
          name~Doe, Jo~Roe, Al~                        => name~Doe, Jo~Roe, Al
          city,land~Oslo,NO~Bern,CH~                   => city|land~Oslo|NO~Bern|CH
          name,type~name,text~type,text~               => name|type~name|text~type|text
          col1,col2~val1,val2~val3,val4~val5,val6~     => col1|col2~val1|val2~val3|val4~val5|val6
          id,red~A-101,red~B-202,red~C-303,tan~        => id|red~A-101|red~B-202|red~C-303|tan
          land,2019,2020~NO,5,6~CH,7,8~                => land|2019|2020~NO|5|6~CH|7|8
          0,1~0.5,1.5~2.5,3.5~                         => 0|1~0.5|1.5~2.5|3.5
          a,b~                                         => a|b
          a,a,A,a_2~1,2,3,4~                           => a|a_3|A_4|a_2~1|2|3|4
          "unit~price",n~1,2~                          => unit price|n~1|2
          a,b~   ~1,2~                                 => a|b~1|2
          a,b,c~x,,~y,2,3~z,4,5~                       => a|b|c~x|null|null~y|2|3~z|4|5
          a,b,c~1,unknown,3~2,5,6~3,7,8~               => a|b|c~1|unknown|3~2|5|6~3|7|8
          a,,c~x,y,unknown~x,y,3~z,z,4~                => a|column_2|c~x|y|unknown~x|y|3~z|z|4
          a,b~1,2~~3,4~                                => a|b~1|2~3|4
          a,b~1,"x~~y"~                                => a|b~1|x~~y
          a,b~1,2~3~                                   => a|b~1|2~3|null
          word~x~~y~                                   => word~x~y
          """)
  void findsATableThatNeedsNoWarning(String text, String expected) {
    Loaded table = folder.read(text.replace('~', '\n'));

    assertThat(spell(table)).isEqualTo(expected);
    assertThat(table.warnings()).doesNotContain("title", "footer", "no header", "joined");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
          Report,,~,,~a,b,c~1,2,3~                   => a|b|c~1|2|3           => skipped 1 title line above line 3
          Sales, by land~a;b~1;2~3;4~                => a|b~1|2~3|4           => skipped 1 title line above line 2
          # made by x~# on Monday~a,b~1,2~3,4~       => a|b~1|2~3|4           => skipped 2 title lines
          From,shop~Rows,2~a,b,c~1,2,3~4,5,6~        => a|b|c~1|2|3~4|5|6     => skipped 2 title lines
          From,shop~Day,Monday~~a,b~x,1~y,2~         => a|b~x|1~y|2           => skipped 2 title lines above line 4
          Title~From,shop~~a,b~x,1~y,2~z,3~          => a|b~x|1~y|2~z|3       => skipped 2 title lines above line 4
          People~~name,city~Jo,Oslo~Al,Bern~         => name|city~Jo|Oslo~Al|Bern => starting with 'People'
          ```csv~a,b~1,2~3,4~```~                    => a|b~1|2~3|4           => footer from line 5
          a,b~1,2~~Source: us~Notes: none~           => a|b~1|2               => footer from line 4 on: 'Source: us'
          a,b~1,2~,~"Source: us, 2024",~             => a|b~1|2               => footer from line 4
          a,b~x,1~y,2~Total,3~                       => a|b~x|1~y|2~Total|3   => totals row
          ,In,,Out,~id,n,kg,n,kg~1,2,3,4,5~          => id|In n|In kg|Out n|Out kg~1|2|3|4|5 => joined the 2 rows
          a,b~,kg~1,2~3,4~5,6~                       => a|b~null|kg~1|2~3|4~5|6 => 'kg' in t.csv line 2
          id,10,20~1,5,6~2,7,8~                      => id|10|20~1|5|6~2|7|8   => line 1 is read as the header, although
          1,x~2,y~                                   => column_1|column_2~1|x~2|y => found no header
          1|x|~2|y|~                                 => column_1|column_2~1|x~2|y => found no header
          a;7,5~b;8,5~                               => column_1|column_2~a|7.5~b|8.5 => found no header
          007,x~008,y~                               => column_1|column_2~007|x~008|y => found no header
          Jo,jo@example.com~Al,al@example.com~       => column_1|column_2~Jo|jo@example.com~Al|al@example.com => found no header
          red,S~red,M~blue,S~                        => column_1|column_2~red|S~red|M~blue|S => found no header
          a,b~1,"x, y"~2,"Gulls" live~               => a|b~1|x, y~2|"Gulls" live => line 3: a value starts with a quote
          a\tb~1\t"Tis~2\tfine~                      => a|b~1|"Tis~2|fine     => quotes are read as ordinary characters, as on line 2
          a,b~x,5 kg~y,7.5 kg~                       => a|b~x|5 kg~y|7.5 kg   => the unit 'kg'
          a,b~x,"1,234"~y,5~                         => a|b~x|1234~y|5        => decimal separator is '.'
          a;b~x;1,234~                               => a|b~x|1.234           => decimal separator is ','
          a;b~1,5;1.234~                             => a|b~1.5|1234          => column "b": no value shows
          a,b~13/01/2024,03/04/2024~                 => a|b~2024-01-13|2024-04-03 => column "b": no value shows whether the day
          a\tb~1,5\t1.234~                           => a|b~1.5|1234          => column "b": no value shows
          a~12E3~                                    => a~12000.0             => If they are codes
          a~1/31/24~                                 => a~2024-01-31          => two-digit years in "a"
          a~2024-01-01 10:00+01~2024-01-01 10:00~    => a~2024-01-01 09:00:00~2024-01-01 10:00:00 => only some timestamps
          a~0.1234567890123456789~                   => a~0.12345678901234568 => were rounded
          a~1~NA~                                    => a~1~null              => read as null in "a"
          ~                                          => column_1              => t.csv is empty
          """)
  void saysWhatItSkippedOrAssumed(String text, String expected, String warning) {
    Loaded table = folder.read(text.replace('~', '\n'));

    assertThat(spell(table)).isEqualTo(expected);
    assertThat(table.warnings()).contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          a,b~1,2~"x~y",2~3,4,5~    => t.csv line 5: the row has 3 fields, but the header has 2; the first extra one is '5'
          a,b~r1,1,2~r2,3,4~r3,5,6~ => t.csv line 2: the row has 3 fields
          a,b~1,"x~2,y~3,"z"~       => t.csv line 2: a quoted field opens here, but the quote that would close it
          a,b~"x~y","z~             => t.csv line 3: a quoted field opens here and is not closed
          "a,b~1,2~3,4~             => t.csv line 1: a quoted field opens here and is not closed
          %PDF-1.7~                 => t.csv is a PDF document, not CSV
          """)
  void namesTheLineOfABrokenRow(String text, String message) {
    assertThatThrownBy(() -> folder.read(text.replace('~', '\n')))
        .isInstanceOfSatisfying(
            QueryException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.MALFORMED_FILE))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          delimiter => ` `       => a b~1 "x y"~             => a|b~1|x y
          sep => ||              => a||b~1||x|y~             => a|b~1|x|y
          delimiter => ``        => a,b~1,2~                 => a,b~1.2
          quote => ``            => a,b~1,"x"~               => a|b~1|"x"
          quote => '             => a,b~1,'x'~               => a|b~1|x
          escape => \\           => a~"x\\\\y"~              => a~x\\y
          line_end => crlf       => a,b\\r~1,x~y\\r~         => a|b~1|x~y
          skip => 2              => a,b~"~c,d~1,2~           => c|d~1|2
          header => false        => a,b~1,2~                 => column_1|column_2~a|b~1|2
          header => true         => 1,2~3,4~                 => 1|2~3|4
          header_rows => 2       => a,b~m,kg~1,2~            => a m|b kg~1|2
          skip_footer => 1       => a,b~1,2~Total,2~~        => a|b~1|2
          skip_footer => 0       => a,b~x,2~~y~              => a|b~x|2~y|null
          comment => #           => # x,"~a,b~1,2~#3,4~      => a|b~1|2
          trim => both           => a,b~ x , y ~             => a|b~x|y
          trim => none           => a, b~1, x~               => a|b~1| x
          null_values => -999,NA => a,b,c~-999,NA,1~1,x,NULL~ => a|b|c~null|null|1~1|x|NULL
          decimal_separator => , => a;b~1.234;2~             => a|b~1234|2
          thousands => ``        => a,b~"1,234.5",2~         => a|b~1,234.5|2
          thousands => ,         => a,b~"12,34,567",2~       => a|b~1234567|2
          date_order => dmy      => a~03/04/2024~            => a~2024-04-03
          date_format => %Y%m%d  => a,b~20240131,7~          => a|b~2024-01-31|7
          timestamp_format => %d.%m.%y %Hh%M => a~1.2.24 9h05~ => a~2024-02-01 09:05:00
          names => x,"y, z"      => a,b,c~1,2,3~             => x|y, z|c~1|2|3
          all_varchar => true    => a,b~1.50,NA~             => a|b~1.50|NA
          types => B VARCHAR, a DECIMAL(4,1) => a,b~007,1.50~ => a|b~7.0|1.50
          """)
  void letsAnOptionOverrideEachDetectedThing(
      String option, String value, String text, String expected) {
    assertThat(spell(folder.read(text.replace('~', '\n').replace("\\r", "\r"), option, value)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          delimeter => ;          => Did you mean "delimiter"?
          header => maybe         => header cannot be 'maybe'. Give true or false.
          skip => -1              => Give a whole number from 0
          quote => ab             => Give one ASCII punctuation mark
          delimiter => "          => no line break or quote
          encoding => klingon     => Give a character set
          on_error => ignore      => Give 'fail' or 'skip'.
          types => a BLOB         => The types are BOOLEAN
          types => nmae INT       => Did you mean "name"?
          date_format => yyyyMMdd => it has no year
          date_format => %Y%q     => %q is not known
          """)
  void refusesAnOptionThatMakesNoSense(String option, String value, String message) {
    assertThatThrownBy(() -> folder.read("name\nx\n", option, value))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining(message);
  }

  @Test
  void reportsTheDialectAsOptionsThatReadTheSameWithoutGuessing() {
    Loaded detected =
        folder.read(
            "Preise\r\n\r\na;b\r\n1,5;31.01.2024\r\n\r\nStand: heute\r\n".getBytes(UTF_16LE));
    Map<String, String> dialect = detected.snapshot().dialect();

    assertThat(dialect)
        .containsAllEntriesOf(
            Map.of(
                "delimiter",
                ";",
                "encoding",
                "utf-16le",
                "skip",
                "2",
                "skip_footer",
                "1",
                "decimal_separator",
                ",",
                "date_order",
                "dmy"));
    Loaded told = folder.load(folder.table("t.csv").withOptions(dialect));
    assertThat(spell(told)).isEqualTo(spell(detected)).isEqualTo("a|b~1.5|2024-01-31");
    assertThat(told.warnings()).isEmpty();
  }

  private static String spell(Loaded table) {
    return Stream.concat(Stream.of(String.join("|", table.names())), table.rows().stream())
        .collect(Collectors.joining("~"))
        .replace('\n', '~');
  }
}
