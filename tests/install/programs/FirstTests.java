// Describes three inputs and prints the first tests: java -cp jna.jar FirstTests.java [count]
import com.sun.jna.IntegerType;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.Map;

public class FirstTests {
    public interface Vppart extends Library {
        String vppart_last_error();
        Pointer vppart_config_new();
        void vppart_config_free(Pointer config);
        int vppart_config_add_real(Pointer config, String name, double lo, double hi);
        int vppart_config_add_log(Pointer config, String name, double lo, double hi);
        int vppart_config_add_int(Pointer config, String name, long lo, long hi);
        int vppart_config_set_seed(Pointer config, long seed);
        int vppart_gen_new(Pointer config, PointerByReference out);
        void vppart_gen_free(Pointer generator);
        int vppart_gen_next(Pointer generator, double[] out, SizeT len);
    }

    @SuppressWarnings("serial")
    public static class SizeT extends IntegerType {
        public SizeT() { super(Native.SIZE_T_SIZE, true); }
    }

    static final Vppart LIB =
        Native.load("vppart", Vppart.class, Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));

    static void check(int status) {
        if (status != 0)
            throw new IllegalStateException(LIB.vppart_last_error());
    }

    public static void main(String[] args) {
        int count = args.length > 0 ? Integer.parseInt(args[0]) : 8;
        Pointer config = LIB.vppart_config_new();
        var generator = new PointerByReference();
        try {
            check(LIB.vppart_config_add_real(config, "angle", 0, 360));
            check(LIB.vppart_config_add_log(config, "radius", 1e-3, 1e3));
            check(LIB.vppart_config_add_int(config, "turns", -10, 10));
            check(LIB.vppart_config_set_seed(config, 42));
            check(LIB.vppart_gen_new(config, generator));

            var test = new double[3];
            var len = new SizeT();
            len.setValue(test.length);
            for (int i = 0; i < count; i++) {
                check(LIB.vppart_gen_next(generator.getValue(), test, len));
                System.out.println(test[0] + " " + test[1] + " " + (long)test[2]);
            }
        } finally {
            LIB.vppart_gen_free(generator.getValue());
            LIB.vppart_config_free(config);
        }
    }
}
