#include <vppart.h>

bool neighbour_survives_a_panic(void);

int main(void) {
    vppart_config *config = vppart_config_new();
    vppart_gen *generator = NULL;
    double test;
    const int failed = vppart_config_add_real(config, "x", 0.0, 1.0) ||
                       vppart_gen_new(config, &generator) || !neighbour_survives_a_panic() ||
                       vppart_gen_next(generator, &test, 1);
    vppart_gen_free(generator);
    vppart_config_free(config);
    return failed;
}
