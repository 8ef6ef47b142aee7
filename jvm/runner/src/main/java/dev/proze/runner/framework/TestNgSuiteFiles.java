package dev.proze.runner.framework;

import dev.proze.runner.Unavailable;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The parameters in the build's suite files, which a test needs when it runs alone too. */
final class TestNgSuiteFiles extends DefaultHandler {
  private final Map<String, String> parameters = new HashMap<>();

  TestNgSuiteFiles(List<String> files) {
    for (String file : files) {
      try {
        SAXParserFactory.newInstance().newSAXParser().parse(new File(file), this);
      } catch (IOException | ParserConfigurationException | SAXException unreadable) {
        throw new Unavailable("cannot read the suite file " + file + ": " + unreadable);
      }
    }
  }

  Map<String, String> parameters() {
    return new HashMap<>(parameters);
  }

  /** Never fetches the DTD. */
  @Override
  public InputSource resolveEntity(String publicId, String systemId) {
    return new InputSource(new StringReader(""));
  }

  @Override
  public void startElement(String uri, String localName, String name, Attributes attributes) {
    if (name.equals("parameter")) {
      parameters.putIfAbsent(attributes.getValue("name"), attributes.getValue("value"));
    }
  }
}
