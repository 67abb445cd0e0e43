package org.atc4j.internal.calls.program;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.atc4j.internal.formula.Names;

/** The JSON that a program reads and prints. */
final class Json {
  /** What is neither a number nor text, and so fails only if it is asked for. */
  enum Other {
    NULL,
    BOOLEAN,
    TWO_VALUES
  }

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .build();

  private Json() {}

  /** The inputs as one line, with the elements of each vector in an array. */
  static String request(Map<String, Double> inputs) throws IOException {
    var line = new StringWriter();
    try (var json = FACTORY.createGenerator(line)) {
      json.writeStartObject();
      for (var group : Names.grouped(inputs.keySet()).entrySet()) {
        double[] values = group.getValue().stream().mapToDouble(inputs::get).toArray();
        json.writeFieldName(group.getKey());
        if (inputs.containsKey(group.getKey())) {
          json.writeNumber(values[0]);
        } else {
          json.writeArray(values, 0, values.length);
        }
      }
      json.writeEndObject();
    }
    return line + "\n";
  }

  /** The first value in a text, as maps, lists, doubles, strings and {@link Other}. */
  static Object parse(String text) throws IOException {
    try (JsonParser json = FACTORY.createParser(text)) {
      json.nextToken();
      return value(json);
    }
  }

  private static Object value(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token == null) {
      throw new JsonParseException(json, "A value is missing");
    } else if (token == JsonToken.START_OBJECT) {
      var fields = new LinkedHashMap<String, Object>();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String key = json.currentName();
        json.nextToken();
        fields.merge(key, value(json), (one, other) -> one.equals(other) ? one : Other.TWO_VALUES);
      }
      return fields;
    } else if (token == JsonToken.START_ARRAY) {
      var items = new ArrayList<Object>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(json));
      }
      return items;
    } else if (token.isNumeric()) {
      return json.getDoubleValue();
    } else if (token == JsonToken.VALUE_STRING) {
      return json.getText();
    }
    return token.isBoolean() ? Other.BOOLEAN : Other.NULL;
  }
}
