package dev.paceline.server.internal.console;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.paceline.error.QueryException;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/** The JSON of requests and answers. A request must give every component of its record. */
final class Json {
  static final String CONTENT_TYPE = "application/json; charset=utf-8";

  static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private Json() {}

  static byte[] write(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> T read(byte[] json, Class<T> type) {
    try {
      return Optional.ofNullable(MAPPER.readValue(json, type)).orElseThrow(Json::malformed);
    } catch (IOException e) {
      throw e.getCause() instanceof QueryException refused ? refused : malformed();
    }
  }

  private static Refusal malformed() {
    return new Refusal(
        HttpResponseStatus.BAD_REQUEST, "The request is not the JSON that this address takes.");
  }
}
