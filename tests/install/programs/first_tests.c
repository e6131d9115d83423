#include <stdio.h>
#include <stdlib.h>
#include <vppart.h>

int main(int argc, char **argv) {
    vppart_config *config = vppart_config_new();
    vppart_gen *generator = NULL;
    int failed = argc != 2 || vppart_config_add_real(config, "angle", 0.0, 360.0) ||
                 vppart_config_add_log(config, "radius", 1e-3, 1e3) ||
                 vppart_config_add_int(config, "turns", -10, 10) ||
                 vppart_config_set_seed(config, 42) || vppart_gen_new(config, &generator);
    for (int i = 0; !failed && i < atoi(argv[1]); i++) {
        double test[3];
        failed = vppart_gen_next(generator, test, 3);
        if (!failed)
            printf("%.17g %.17g %.17g\n", test[0], test[1], test[2]);
    }
    vppart_gen_free(generator);
    vppart_config_free(config);
    return failed;
}
