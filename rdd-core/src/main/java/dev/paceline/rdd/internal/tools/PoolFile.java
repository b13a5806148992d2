package dev.paceline.rdd.internal.tools;

import dev.paceline.rdd.internal.local.Policy;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads Spark's allocation file for the fair scheduler, refusing what Spark would ignore. */
public final class PoolFile {
  private static final List<String> SETTINGS = List.of("schedulingMode", "weight", "minShare");

  private PoolFile() {}

  public static List<Policy.PoolSpec> read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      Element root = newParser().parse(in).getDocumentElement();
      if (!root.getTagName().equals("allocations")) {
        throw new IllegalArgumentException("the outermost element must be <allocations>");
      }
      return children(root, List.of("pool")).stream().map(PoolFile::pool).toList();
    } catch (SAXParseException e) {
      throw new IllegalArgumentException(
          file + " line " + e.getLineNumber() + ": " + e.getMessage(), e);
    } catch (SAXException | ParserConfigurationException | IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the pool file " + file, e);
    }
  }

  private static DocumentBuilder newParser() throws ParserConfigurationException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
    // Without a DOCTYPE there are no entities, which could read other files.
    factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    DocumentBuilder parser = factory.newDocumentBuilder();
    // The parser's own handler also prints each error.
    parser.setErrorHandler(new DefaultHandler());
    return parser;
  }

  private static Policy.PoolSpec pool(Element pool) {
    String name = pool.getAttribute("name");
    Map<String, String> settings = new HashMap<>();
    for (Element setting : children(pool, SETTINGS)) {
      settings.put(setting.getTagName(), setting.getTextContent().strip());
    }
    String mode = settings.getOrDefault("schedulingMode", "FIFO").toUpperCase(Locale.ROOT);
    if (!mode.equals("FIFO") && !mode.equals("FAIR")) {
      throw new IllegalArgumentException(
          "pool \"%s\": schedulingMode must be FIFO or FAIR, but is %s".formatted(name, mode));
    }
    return new Policy.PoolSpec(
        name,
        number(name, "weight", settings.getOrDefault("weight", "1")),
        number(name, "minShare", settings.getOrDefault("minShare", "0")),
        mode.equals("FAIR"));
  }

  private static int number(String pool, String setting, String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "pool \"%s\": %s must be a whole number, but is \"%s\"".formatted(pool, setting, text),
          e);
    }
  }

  private static List<Element> children(Element parent, List<String> allowed) {
    List<Element> children = new ArrayList<>();
    NodeList nodes = parent.getChildNodes();
    for (int i = 0; i < nodes.getLength(); i++) {
      if (nodes.item(i) instanceof Element child) {
        if (!allowed.contains(child.getTagName())) {
          throw new IllegalArgumentException(
              "<%s> cannot hold <%s>, only %s"
                  .formatted(parent.getTagName(), child.getTagName(), String.join(", ", allowed)));
        }
        children.add(child);
      }
    }
    return children;
  }
}
