// Built once for each of several lists of backends, unoptimised, and linked into one program.
#undef UPRES_BACKENDS
#define UPRES_BACKENDS (LIST)

#include <catch2/catch.hpp>
#include <upres/bilinear.hpp>

TEST_CASE("a file has the backends on its own list, and no others: " NAME) {
    using upres::Backend;
    constexpr Backend only = Backend::ONLY;  // `automatic` if none runs here
    CHECK(upres::best_backend() == only);
    for (const Backend backend : upres::all_backends) {
        INFO(upres::name_of(backend));
        const bool runs = only != Backend::automatic && (backend == only || backend == Backend::automatic);
        CHECK(upres::is_supported(backend) == runs);

        const float source = 0.5F;
        float result = 0;
        const upres::Status status =
            upres::bilinear(upres::view(&source, 1, 1, 1), upres::view(&result, 1, 1, 1), {}, {backend});
        CHECK(status.code() == (runs ? upres::StatusCode::ok : upres::StatusCode::unsupported_backend));
        CHECK(status.backend() == (runs ? only : Backend::automatic));
        CHECK(result == (runs ? source : 0));
    }
}
