package io.backbone.internal.read.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.backbone.internal.message.InputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** Recognises gzip, xz and bzip2 by their first bytes. */
public final class Compression {
  private static final int SIGNATURE = 6;

  private Compression() {}

  /** The stream's content. Joined archives, as {@code cat a.gz b.gz} makes, are read whole. */
  public static InputStream unpack(InputStream raw, String name) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, SIGNATURE);
    byte[] first = in.readNBytes(SIGNATURE);
    in.unread(first);
    String head = new String(first, ISO_8859_1);
    if (head.startsWith("\u001f\u008b")) {
      return GzipCompressorInputStream.builder()
          .setInputStream(in)
          .setDecompressConcatenated(true)
          .get();
    } else if (head.startsWith("\u00fd7zXZ")) {
      return new XZInputStream(in, FileLimits.OF_HEAP.maxBytes() >> 10);
    } else if (head.matches("BZh[1-9](1A|\u0017r)")) {
      return new BZip2CompressorInputStream(new BufferedInputStream(in), true);
    } else if (head.startsWith("PK\3\4") || head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw InputException.malformed(
              "this is a zip archive or a workbook; unpack it, or save the sheet as CSV")
          .at(name);
    } else if (head.startsWith("(\u00b5/\u00fd")) {
      throw InputException.malformed("this is zstd; unpack it, or use gz, xz or bz2").at(name);
    }
    return in;
  }
}
