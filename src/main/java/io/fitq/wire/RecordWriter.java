package io.fitq.wire;

import io.fitq.avro.Rejection;
import io.fitq.items.ItemTally;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Event;
import io.fitq.session.Extras;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Writes our records in one format. Threads may share it. */
public final class RecordWriter {
  private static final class Scratch {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    private final IdentityHashMap<Schema, GenericDatumWriter<IndexedRecord>> writers =
        new IdentityHashMap<>();
    private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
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
  private final Revision estimates;
  private final boolean copiesRejected;
  private final Map<String, byte[]> headersByFile = new ConcurrentHashMap<>();

  /** Creates a writer of each schema's first revision. */
  public RecordWriter(Format format, @Nullable SchemaRegistry registry, String topicPrefix) {
    this(format, registry, topicPrefix, RecordType.ESTIMATE.first(), false);
  }

  private RecordWriter(
      Format format,
      @Nullable SchemaRegistry registry,
      String topicPrefix,
      Revision estimates,
      boolean copiesRejected) {
    this.copiesRejected = copiesRejected;
    this.format = format;
    this.registry = registry;
    this.topicPrefix = topicPrefix;
    // JSON names no schema, so it can always say everything.
    this.estimates = format == Format.JSON ? RecordType.ESTIMATE.latest() : estimates;
  }

  /** Returns a writer of the oldest revisions that can hold what these traits will yield. */
  public RecordWriter forTraits(Traits traits) {
    return traits.any(Settings::mayGiveUp)
        ? new RecordWriter(
            format, registry, topicPrefix, RecordType.ESTIMATE.latest(), copiesRejected)
        : this;
  }

  /** Returns a writer whose rejections hold the event's value, or one whose rejections do not. */
  public RecordWriter copyingRejected(boolean copies) {
    return new RecordWriter(format, registry, topicPrefix, estimates, copies);
  }

  /** Settles a type's schema id now, so that writing it never waits for the registry. */
  public void prepare(RecordType type) {
    if (format == Format.AVRO) {
      header(type, revisionOf(type));
    }
  }

  public byte[] write(Query query) {
    return write(RecordType.QUERY, AvroRecords.of(query));
  }

  public byte[] write(Estimate estimate) {
    return write(RecordType.ESTIMATE, AvroRecords.of(estimate, estimates.schema()));
  }

  public byte[] write(Profile profile) {
    return write(RecordType.PROFILE, AvroRecords.of(profile));
  }

  /**
   * Writes the first revision, unless the event has extras. The caller therefore removes them for a
   * trait that does not read them, and for one that does deals with their fault, which is not
   * written.
   */
  public byte[] write(Event event) {
    if (event.type() == Event.Type.FORGET && event.trait().equals(Event.DEFAULT_TRAIT)) {
      // Written out whole, it would be read as one that names no trait.
      return PlainJson.bytes(Map.of("type", event.type().name(), "trait", event.trait()));
    }
    Extras extras = event.extras();
    return extras.hasShortlist() || extras.answeredAt() != null
        ? write(RecordType.EVENT, RecordType.EVENT.latest(), AvroRecords.withExtras(event))
        : write(RecordType.EVENT, AvroRecords.of(event));
  }

  /** Writes the first revision, unless the row leaves its item's curve open. */
  public byte[] write(ListedItem row) {
    CatalogItem known = row.isKnown() ? row.taken() : null;
    return known == null
        ? write(RecordType.ITEM, RecordType.ITEM.latest(), AvroRecords.of(row))
        : write(RecordType.ITEM, AvroRecords.of(known));
  }

  public byte[] write(ItemKey key, ItemTally tally) {
    return write(RecordType.ITEM_ESTIMATE, AvroRecords.of(key, tally));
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

  private Revision revisionOf(RecordType type) {
    return type == RecordType.ESTIMATE ? estimates : type.first();
  }

  private byte[] write(RecordType type, IndexedRecord record) {
    return write(type, revisionOf(type), record);
  }

  private byte[] write(RecordType type, Revision revision, IndexedRecord record) {
    if (format == Format.JSON) {
      return PlainJson.bytes(record);
    }
    Scratch scratch = SCRATCH.get();
    scratch.bytes.reset();
    scratch.bytes.writeBytes(header(type, revision));
    try {
      if (!(record instanceof SpecificRecordBase generated)) {
        scratch
            .writers
            .computeIfAbsent(record.getSchema(), schema -> new GenericDatumWriter<>(schema))
            .write(record, scratch.encoder);
      } else if (type == RecordType.REJECTION) {
        // Avro generates no fast encoder for records with timestamps.
        new SpecificDatumWriter<>(record.getSchema(), generated.getSpecificData())
            .write(record, scratch.encoder);
      } else {
        generated.customEncode(scratch.encoder);
      }
      scratch.encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return scratch.bytes.toByteArray();
  }

  private byte[] header(RecordType type, Revision revision) {
    byte[] header = headersByFile.get(revision.file());
    if (header == null) {
      header =
          registry == null
              ? Framing.singleObject(revision.fingerprint())
              : Framing.confluent(registry.id(type.topic(topicPrefix) + "-value", revision));
      headersByFile.put(revision.file(), header);
    }
    return header;
  }
}
