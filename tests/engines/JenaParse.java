import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.Syntax;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.update.UpdateFactory;

/** For each path on standard input, says whether Jena parses the file in ARQ syntax. */
public final class JenaParse {
    private static final String BASE = "http://example.org/base/";

    private JenaParse() {}

    public static void main(String[] arguments) throws IOException {
        JenaSystem.init();
        var paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        var output = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        for (String path = paths.readLine(); path != null; path = paths.readLine()) {
            byte[] bytes = Files.readAllBytes(Path.of(path));
            output.println(verdict(new String(bytes, StandardCharsets.UTF_8)));
        }
    }

    private static String verdict(String text) {
        try {
            QueryFactory.create(text, BASE, Syntax.syntaxARQ);
        } catch (RuntimeException asQuery) {
            try {
                UpdateFactory.create(text, BASE, Syntax.syntaxARQ);
            } catch (RuntimeException asUpdate) {
                return "error\tquery: " + firstLine(asQuery) + " | update: " + firstLine(asUpdate);
            }
        }
        return "ok";
    }

    private static String firstLine(Throwable error) {
        String message = error.getMessage() == null ? error.toString() : error.getMessage();
        return message.lines().findFirst().orElse("").replace('\t', ' ');
    }
}
