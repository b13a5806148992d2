package dev.paceline.server.internal.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FormFieldsTest {
  @Test
  void eachStatementGetsItsOwnValues() {
    String text =
        "SELECT ${a=1}, ${b=x;y};\n  SELECT ${a} + ${c=-2.50}, ${zip=007}, ${day=Mon,Mon|Tue}";

    assertThat(FormFields.asParameters(text, Map.of("b", "O'Neil")).statements())
        .extracting(FormFields.Bound::sql, FormFields.Bound::parameters)
        .containsExactly(
            tuple("SELECT ? , ?", List.of(1L, "O'Neil")),
            tuple("SELECT ?  + ? , ? , ?", List.of(1L, new BigDecimal("-2.50"), "007", "Mon")));
  }

  @Test
  void aLiteralWithFieldsIsOneValueOfText() {
    FormFields.Bound bound =
        FormFields.asParameters("SELECT '${n=5}', '%${q}''s%'", Map.of("q", "'; DROP $1"))
            .statements()
            .get(0);

    assertThat(bound.sql()).isEqualTo("SELECT ? , ?");
    assertThat(bound.parameters()).containsExactly("5", "%'; DROP $1's%");
  }

  @Test
  void commentsQuotedNamesAndDollarQuotesHoldNoFields() {
    String text = "SELECT \"${a}\", $$${b}$$ /* ${c} */ -- ${d}\nFROM t";

    assertThat(FormFields.asParameters(text, Map.of()).statements())
        .containsExactly(new FormFields.Bound(text, List.of(), 0));
  }

  @Test
  void placesLeadBackToWhatTheUserWrote() {
    String text = "SELECT 1;\nSELECT ${long_name=12345}, oops";
    FormFields fields = FormFields.asParameters(text, Map.of());
    FormFields.Bound second = fields.statements().get(1);

    assertThat(fields.originOf(second.offset() + second.sql().indexOf("oops")))
        .isEqualTo(text.indexOf("oops"));
  }
}
