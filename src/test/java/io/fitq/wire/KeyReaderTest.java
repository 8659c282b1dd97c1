package io.fitq.wire;

import static io.fitq.support.AvroBytes.confluent;
import static io.fitq.support.Events.bytes;
import static io.fitq.wire.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Refusal.Reason;
import io.fitq.support.AvroBytes;
import io.fitq.support.MockRegistry;
import java.net.URI;
import java.util.HexFormat;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A key that begins with 0x is given in hex. */
class KeyReaderTest {
  @AutoClose private static final MockRegistry REGISTRY = new MockRegistry();
  private static final RecordReader READER =
      new RecordReader(SchemaRegistry.at(URI.create(REGISTRY.url())).build());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          json        | 'ada'                                         | ada
          json        | ` 'zo\\u00eb' `                               | zoë
          json        | 42                                            | 42
          json        | {'USER_ID':'ada'}                             | ada
          json        | {'id':12345678901234567890}                   | 12345678901234567890
          json        | {'id':{'long':42}}                            | 42
          json        | {'schema':{'type':'string'},'payload':'ada'}  | ada
          json        | {'schema':null,'payload':{'id':42}}           | 42
          struct      | Struct{user_id=ada}                           | ada
          struct      | Struct{name=Lovelace, Ada}                    | Lovelace, Ada
          struct      | Struct{id=YQ==}                               | YQ==
          struct      | {user_id=ada}                                 | ada
          long        | 0x000000000000002a                            | 42
          long        | 0x8000000000000000                            | -9223372036854775808
          long        | 0x112210f47de98115                            | 1234567890123456789
          int         | 0x0a226122                                    | 170025250
          int         | 0x0000002a                                    | 42
          int,long    | 0xffffffff                                    | -1
          json,string | 'ada'                                         | ada
          json,string | ada                                           | ada
          json,string | {3F2504E0-4F89}                               | {3F2504E0-4F89}
          long,string | user-123                                      | user-123
          int,string  | zoë                                           | zoë
          """)
  void findsTheUser(String formats, String key, String user) {
    assertThat(user(formats, key(key), Delivery.NONE)).isEqualTo(user);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          string | Struct{user_id=ada}         | add struct to keyFormat
          json   | ada                         | looks like plain text; if it is, add string to keyFormat
          json   | 'ada                        | looks like plain text
          json   | 1.5                         | looks like plain text
          json   | Struct{id=1}                | add struct to keyFormat
          json   | ''                          | 1 to 256 bytes
          json   | '\\ud800'                   | surrogate
          json   | ['ada']                     | a string or a whole number
          json   | {'id':null}                 | but is null
          json   | {'id':1.5}                  | but is 1.5
          json   | {'shop':1,'id':2}           | it has 2 fields
          struct | Struct{shop=1,id=2}         | several fields
          struct | {shop=1, id=2}              | several fields
          struct | Struct{key=Struct{id=2}}    | a nested one
          struct | Struct{}                    | Struct{name=id}
          struct | {id=null}                   | is null
          long   | user-123                    | send the header fitq.keyFormat=long
          long   | 12345678                    | looks like plain text
          long   | 0x0000002a                  | looks like a binary int
          int    | anna                        | send the header fitq.keyFormat=int
          int    | zoë                         | looks like plain text
          int    | 0x000000000000002a          | looks like a binary long
          avro   | ada                         | looks like plain text
          avro   | 0x000000270f06616461        | no schema with id 9999
          """)
  void refusesAKeyThatDoesNotFit(String formats, String key, String words) {
    assertRefused(() -> user(formats, key(key), Delivery.NONE), Reason.INVALID_KEY, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'string'           | 06616461   | ada
          'string'           | 04616c     | al
          ['null','long']    | 0254       | 42
          {'type':'record','name':'Key','fields':[{'name':'ID','type':['null','int']}]} | 0254 | 42
          {'type':'bytes','logicalType':'decimal','precision':9} | 022a | 42
          """)
  void readsAvroWhoseSchemaIsInAPrefixOrAHeader(String schema, String hex, String user) {
    int id = REGISTRY.register(schema.replace('\'', '"'));
    byte[] body = HexFormat.of().parseHex(hex);
    Delivery named = header(Framing.KEY_SCHEMA_ID, confluent(id));
    assertThat(user("avro", confluent(id, body), Delivery.NONE)).isEqualTo(user);
    assertThat(user("avro,string", body, named)).isEqualTo(user);
  }

  /** Four numbers, 42 and "ada" in a union, "ada" alone, and 26, which is also the text 4. */
  @ParameterizedTest
  @ValueSource(strings = {"02", "1e", "c2d101", "c3a901", "0254", "0206616461", "06616461", "34"})
  void byDefaultBareAvroIsNoOtherUser(String hex) {
    byte[] key = HexFormat.of().parseHex(hex);
    Delivery named = header(Framing.KEY_SCHEMA_ID, confluent(1));

    assertRefused(() -> user("string", key, named), Reason.INVALID_KEY, "add avro to keyFormat");
  }

  @ParameterizedTest
  @ValueSource(strings = {"42", "ada"})
  void textThatCannotBeAvroStaysItsUserUnderACopiedHeader(String user) {
    Delivery named = header(Framing.KEY_SCHEMA_ID, confluent(1));
    assertThat(user("string", bytes(user), named)).isEqualTo(user);
  }

  @Test
  void looksForAKeysSchemaUnderTheKeysSubject() {
    Schema key = AvroBytes.withFields("{'name':'id','type':'long'}");
    REGISTRY.registerInOtherContext("t-key", 777, key);
    Delivery delivery = new Delivery("t", name -> null);
    assertThat(user("avro", confluent(777, (byte) 0x54), delivery)).isEqualTo("42");
  }

  @ParameterizedTest
  @EnumSource
  void aHeaderBeatsTheSetting(KeyFormat setting) {
    byte[] key = bytes("anna");
    assertThat(user(setting.text(), key, header(KeyFormat.HEADER, bytes("string"))))
        .isEqualTo("anna");
    assertThat(user(setting.text(), key, header(KeyFormat.HEADER, bytes("INT"))))
        .isEqualTo("1634627169");
    assertRefused(
        () -> user(setting.text(), key, header(KeyFormat.HEADER, bytes("long"))),
        Reason.INVALID_KEY,
        "4 bytes, not 8");
    assertRefused(
        () -> user(setting.text(), key, header(KeyFormat.HEADER, bytes("xml"))),
        Reason.INVALID_KEY,
        "must be one of");
  }

  @Test
  void theLimitIsOnTheIdAndNotOnWhatLiesAroundIt() {
    String longest = "x".repeat(256);
    assertThat(user("json", bytes("{'id':'" + longest + "'}"), Delivery.NONE)).isEqualTo(longest);
    assertRefused(
        () -> user("json", bytes("'x" + longest + "'"), Delivery.NONE), Reason.INVALID_KEY, "256");
    byte[] deep = bytes("[".repeat(30_000) + "]".repeat(30_000));
    assertRefused(() -> user("json", deep, Delivery.NONE), Reason.INVALID_KEY, "60000 bytes");
  }

  private static byte[] key(String text) {
    return text.startsWith("0x") ? HexFormat.of().parseHex(text.substring(2)) : bytes(text);
  }

  private static Delivery header(String name, byte[] value) {
    return new Delivery(null, Map.of(name, value)::get);
  }

  private static String user(String formats, byte[] key, Delivery delivery) {
    return new String(
        READER.withKeyFormats(KeyFormat.parse(formats)).keys().plain(key, delivery), UTF_8);
  }
}
