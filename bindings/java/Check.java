// Checks that rows survive a trip through CSV, and prints the shrunk report:
// java -cp jna.jar Check.java
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

public class Check {
    // A size_t is a long on a 64-bit system. C's bool is one byte, and JNA's boolean four.
    public interface Vppart extends Library {
        int PASSED = 1, FAILED = 0, DISCARDED = 2, EXHAUSTED = 1;

        String vppart_last_error();
        Pointer vppart_config_new();
        int vppart_config_add_input(Pointer config, String name);
        void vppart_config_free(Pointer config);
        int vppart_runner_new(Pointer config, String name, PointerByReference out);
        int vppart_runner_ask_case(Pointer runner, PointerByReference out);
        int vppart_runner_tell_case(Pointer runner, Pointer test, int outcome);
        int vppart_runner_report(Pointer runner, PointerByReference out);
        void vppart_runner_free(Pointer runner);
        void vppart_draw_list(Pointer test, long min, long max);
        byte vppart_draw_more(Pointer test);
        void vppart_draw_group(Pointer test);
        void vppart_draw_end(Pointer test);
        long vppart_draw_int(Pointer test, long lo, long hi);
        Pointer vppart_draw_text(Pointer test, Pointer alphabet, long alphabetSize, long min,
                                 long max, LongByReference size);
        byte vppart_case_end_input(Pointer test, String text);
        void vppart_case_note(Pointer test, String text);
        String vppart_report_text(Pointer report);
        byte vppart_report_passed(Pointer report);
        void vppart_report_free(Pointer report);
    }

    static final Vppart LIB =
        Native.load("vppart", Vppart.class, Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));

    record Row(String name, String count) {}

    // False if there are no more tests.
    static boolean succeeded(int status) {
        if (status != 0 && status != Vppart.EXHAUSTED)
            throw new IllegalStateException(LIB.vppart_last_error());
        return status == 0;
    }

    // It may have a NUL within it, so it is read by its length.
    static String drawText(Pointer test, long most) {
        var size = new LongByReference();
        Pointer text = LIB.vppart_draw_text(test, null, 0, 0, most, size);
        return new String(text.getByteArray(0, (int)size.getValue()), UTF_8);
    }

    static List<Row> drawRows(Pointer test) {
        var rows = new ArrayList<Row>();
        LIB.vppart_draw_list(test, 1, 100);
        while (LIB.vppart_draw_more(test) != 0) {
            LIB.vppart_draw_group(test);
            rows.add(new Row(drawText(test, 100), "" + LIB.vppart_draw_int(test, -1000, 1000)));
            LIB.vppart_draw_end(test);
        }
        return rows;
    }

    // The code under test forgets to quote.
    static String write(List<Row> rows) {
        return String.join("\n", rows.stream().map(row -> row.name + "," + row.count).toList());
    }

    static List<Row> read(String csv) {
        var lines = List.of(csv.split("\n")).stream().map(line -> (line + ",").split(",", -1));
        return lines.map(fields -> new Row(fields[0], fields[1])).toList();
    }

    static int roundTrips(Pointer test) {
        List<Row> rows = drawRows(test);
        if (LIB.vppart_case_end_input(test, null) == 0)
            return Vppart.DISCARDED;
        String csv = write(rows);
        LIB.vppart_case_note(test, "in hex: " + HexFormat.of().formatHex(csv.getBytes(UTF_8)));
        return read(csv).equals(rows) ? Vppart.PASSED : Vppart.FAILED;
    }

    static boolean passes() {
        Pointer config = LIB.vppart_config_new();
        var runner = new PointerByReference();
        var test = new PointerByReference();
        var report = new PointerByReference();
        try {
            succeeded(LIB.vppart_config_add_input(config, "rows"));
            succeeded(LIB.vppart_runner_new(config, "round trip", runner));
            while (succeeded(LIB.vppart_runner_ask_case(runner.getValue(), test))) {
                int outcome = roundTrips(test.getValue());
                succeeded(LIB.vppart_runner_tell_case(runner.getValue(), test.getValue(), outcome));
            }
            succeeded(LIB.vppart_runner_report(runner.getValue(), report));
            System.out.print(LIB.vppart_report_text(report.getValue()));
            return LIB.vppart_report_passed(report.getValue()) != 0;
        } finally {
            LIB.vppart_report_free(report.getValue());
            LIB.vppart_runner_free(runner.getValue());
            LIB.vppart_config_free(config);
        }
    }

    public static void main(String[] args) { System.exit(passes() ? 0 : 1); }
}
