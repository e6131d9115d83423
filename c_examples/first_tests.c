/* Describes three inputs and prints the first tests. */
#include <stdio.h>
#include <vppart.h>

int main(void) {
    vppart_config *config = vppart_config_new();
    vppart_gen *generator = NULL;
    /* VPPART_OK is 0, so the first call that fails ends the chain. */
    int failed = vppart_config_add_real(config, "angle", 0.0, 360.0) ||
                 vppart_config_add_log(config, "radius", 1e-3, 1e3) ||
                 vppart_config_add_int(config, "turns", -10, 10) ||
                 vppart_config_set_seed(config, 42) || vppart_gen_new(config, &generator);
    vppart_config_free(config);

    for (int i = 0; i < 8 && !failed; i++) {
        double test[3];
        failed = vppart_gen_next(generator, test, 3);
        if (!failed)
            printf("angle = %7.3f, radius = %8.3f, turns = %3.0f\n", test[0], test[1], test[2]);
    }

    if (failed)
        fprintf(stderr, "%s\n", vppart_last_error());
    vppart_gen_free(generator);
    return failed;
}
