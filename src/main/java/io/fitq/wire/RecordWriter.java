package io.fitq.wire;

import io.fitq.avro.Rejection;
import io.fitq.crowd.Bulletin;
import io.fitq.items.ItemTally;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.step.Event;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Writes our records in one format. Threads may share it. */
public final class RecordWriter {
  private static final class Scratch {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
  }

  private static final SpecificData MODEL = new SpecificData();

  static {
    MODEL.setCustomCoders(true);
    MODEL.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
  }

  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  /**
   * A message repeats an event's text between single quotes, and its numbers after "but is". The
   * match runs to the last closing quote, since the text may hold quotes of its own.
   */
  private static final Pattern REPEATED_VALUES =
      Pattern.compile("(?s)(?<=\\s').*(?='(?!\\w))|(?<=but is )-?\\d[\\w.-]*");

  private final Format format;
  private final @Nullable SchemaRegistry registry;
  private final String topicPrefix;
  private final boolean copiesRejected;
  private final Map<RecordType, byte[]> headers = new ConcurrentHashMap<>();

  public RecordWriter(Format format, @Nullable SchemaRegistry registry, String topicPrefix) {
    this(format, registry, topicPrefix, false);
  }

  private RecordWriter(
      Format format,
      @Nullable SchemaRegistry registry,
      String topicPrefix,
      boolean copiesRejected) {
    this.format = format;
    this.registry = registry;
    this.topicPrefix = topicPrefix;
    this.copiesRejected = copiesRejected;
  }

  /** Returns a writer whose rejections hold the event's value, or one whose rejections do not. */
  public RecordWriter copyingRejected(boolean copies) {
    return new RecordWriter(format, registry, topicPrefix, copies);
  }

  /** Settles a type's schema id now, so that writing it never waits for the registry. */
  public void prepare(RecordType type) {
    if (format == Format.AVRO) {
      header(type);
    }
  }

  public byte[] write(Query query) {
    return write(RecordType.QUERY, AvroRecords.of(query));
  }

  public byte[] write(Estimate estimate) {
    return write(RecordType.ESTIMATE, AvroRecords.of(estimate));
  }

  public byte[] write(Profile profile) {
    return write(RecordType.PROFILE, AvroRecords.of(profile));
  }

  public byte[] write(Event event) {
    if (event.type() == Event.Type.FORGET && event.trait().equals(Event.DEFAULT_TRAIT)) {
      // Written out whole, it would be read as one that names no trait.
      return PlainJson.bytes(Map.of("type", event.type().name(), "trait", event.trait()));
    }
    return write(RecordType.EVENT, AvroRecords.of(event));
  }

  public byte[] write(ListedItem row) {
    CatalogItem known = row.isKnown() ? row.taken() : null;
    return write(
        RecordType.ITEM,
        AvroRecords.of(
            known == null ? row : ListedItem.of(known).with(row.description(), row.vector())));
  }

  public byte[] write(ItemKey key, ItemTally tally) {
    return write(RecordType.ITEM_ESTIMATE, AvroRecords.of(key, tally));
  }

  public byte[] write(String trait, Bulletin study) {
    return write(RecordType.CROWD, CrowdRecords.of(trait, study));
  }

  public byte[] writeMarker() {
    return write(RecordType.ITEM, AvroRecords.marker());
  }

  public byte[] writeRejection(
      Refusal refusal, @Nullable String userId, Origin origin, byte @Nullable [] value, long now) {
    Rejection rejection = AvroRecords.of(refusal, userId, origin, value, now);
    if (!copiesRejected) {
      rejection.setOriginal(null);
      rejection.setMessage(REPEATED_VALUES.matcher(rejection.getMessage()).replaceAll("..."));
    }
    return write(RecordType.REJECTION, rejection);
  }

  private byte[] write(RecordType type, SpecificRecord record) {
    if (format == Format.JSON) {
      return PlainJson.bytes(record);
    }
    Scratch scratch = SCRATCH.get();
    scratch.bytes.reset();
    scratch.bytes.writeBytes(header(type));
    try {
      new SpecificDatumWriter<>(record.getSchema(), MODEL).write(record, scratch.encoder);
      scratch.encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return scratch.bytes.toByteArray();
  }

  private byte[] header(RecordType type) {
    byte[] header = headers.get(type);
    if (header == null) {
      header =
          registry == null
              ? Framing.singleObject(type.fingerprint())
              : Framing.confluent(registry.id(type.topic(topicPrefix), type));
      headers.put(type, header);
    }
    return header;
  }
}
