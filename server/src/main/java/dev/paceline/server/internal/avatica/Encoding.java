package dev.paceline.server.internal.avatica;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.util.Map;
import org.apache.calcite.avatica.proto.Common;
import org.apache.calcite.avatica.proto.Requests;
import org.apache.calcite.avatica.remote.JsonService;
import org.apache.calcite.avatica.remote.ProtobufTranslationImpl;
import org.apache.calcite.avatica.remote.Service;

/**
 * The two forms of Avatica's messages. In both, a client echoes a statement's signature, which may
 * name a class that Avatica's parser would then load; neither lets it.
 */
enum Encoding {
  JSON("application/json; charset=utf-8") {
    @Override
    Service.Request parse(byte[] bytes) throws IOException {
      return Json.MAPPER.readValue(bytes, Service.Request.class);
    }

    @Override
    byte[] serialize(Service.Response response) throws IOException {
      return Json.MAPPER.writeValueAsBytes(response);
    }
  },

  PROTOBUF("application/octet-stream") {
    @Override
    Service.Request parse(byte[] bytes) throws IOException {
      Common.WireMessage envelope = Common.WireMessage.parseFrom(bytes);
      if (!envelope.getName().equals(Requests.ExecuteRequest.class.getName())) {
        return new ProtobufTranslationImpl().parseRequest(bytes);
      }
      var execute = Requests.ExecuteRequest.parseFrom(envelope.getWrappedMessage()).toBuilder();
      execute.getStatementHandleBuilder().clearSignature();
      return new ProtobufTranslationImpl()
          .parseRequest(
              envelope.toBuilder()
                  .setWrappedMessage(execute.build().toByteString())
                  .build()
                  .toByteArray());
    }

    @Override
    byte[] serialize(Service.Response response) throws IOException {
      return new ProtobufTranslationImpl().serializeResponse(response);
    }
  };

  private final String contentType;

  Encoding(String contentType) {
    this.contentType = contentType;
  }

  /** Clients label both alike. Protobuf starts with a line feed, then a name's length and name. */
  static Encoding of(byte[] body) {
    return body.length > 2 && body[0] == '\n' && body[2] == 'o' ? PROTOBUF : JSON;
  }

  /** Makes a response that has no fields, and so no public constructor. */
  static Service.Response emptyResponse(String name) {
    return Json.MAPPER.convertValue(Map.of("response", name), Service.Response.class);
  }

  String contentType() {
    return contentType;
  }

  abstract Service.Request parse(byte[] bytes) throws IOException;

  abstract byte[] serialize(Service.Response response) throws IOException;

  /** Loads Jackson only when it is needed. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        JsonService.MAPPER
            .copy()
            .registerModule(new SimpleModule().addDeserializer(Class.class, new NoClasses()));
  }

  private static final class NoClasses extends JsonDeserializer<Class<?>> {
    @Override
    public Class<?> deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      throw JsonMappingException.from(parser, "A request may not name a class");
    }
  }
}
