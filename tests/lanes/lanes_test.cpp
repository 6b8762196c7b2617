// Each lane operation alone, on every backend, against scalar code. simd/lanes/portable.hpp states the contracts.
#include <catch2/catch.hpp>
#include <upres/simd/lanes/avx2.hpp>
#include <upres/simd/lanes/avx512.hpp>
#include <upres/simd/lanes/neon.hpp>
#include <upres/simd/lanes/portable.hpp>
#include <upres/simd/lanes/sse2.hpp>

#include "judge.hpp"

using namespace lane_tests;

/// Holds `operation` of the vectors a, b and c to `scalar` of their lanes x, y and z, wherever `condition` holds.
#define EXPECT_WHERE(condition, operation, scalar)                                        \
    do {                                                                                  \
        const Stored result = (operation);                                                \
        for (std::size_t lane = 0; lane < lanes; ++lane) {                                \
            const Lane x = operands.a[at + lane];                                         \
            const Lane y = operands.b[at + lane];                                         \
            const Lane z = operands.c[at + lane];                                         \
            if (condition) judge.compare(#operation, result.each[lane], scalar, x, y, z); \
        }                                                                                 \
    } while (false)
#define EXPECT(operation, scalar) EXPECT_WHERE(true, operation, scalar)

/// Holds `operation` of Shorts to the low 16 bits of `scalar`, in each lane i.
#define EXPECT_SHORTS(operation, scalar)                                                                    \
    do {                                                                                                    \
        std::uint16_t result[count];                                                                        \
        store(result, operation);                                                                           \
        for (int i = 0; i < count; ++i)                                                                     \
            judge.compare("Shorts: " #operation, result[i], static_cast<int>(scalar) & 0xffff, x[i], y[i]); \
    } while (false)

#define UPRES_KERNEL "lanes/arithmetic.inl"
#include <upres/simd/for_each_target.inl>
#define UPRES_KERNEL "lanes/memory.inl"
#include <upres/simd/for_each_target.inl>  // NOLINT(readability-duplicate-include)

namespace {

namespace detail = upres::detail;

struct Checks {
    upres::Backend backend;
    void (*arithmetic)(Judge&);
    void (*memory)(Judge&);
};

#define CHECKS_OF(set) \
    Checks { detail::set::backend, detail::set::check_arithmetic, detail::set::check_memory }

constexpr Checks all_checks[] = {
#if UPRES_WITH_PORTABLE
    CHECKS_OF(portable),
#endif
#if UPRES_WITH_SSE2
    CHECKS_OF(sse2),
#endif
#if UPRES_WITH_AVX2
    CHECKS_OF(avx2),
#endif
#if UPRES_WITH_AVX512
    CHECKS_OF(avx512),
#endif
#if UPRES_WITH_NEON
    CHECKS_OF(neon),
#endif
};

}  // namespace

TEST_CASE("each lane operation does what scalar code does") {
    for (const Checks& checks : all_checks) {
        const char* const name = upres::name_of(checks.backend);
        if (!upres::is_supported(checks.backend)) {
            std::printf("lanes of %s: skipped, not in this CPU\n", name);
            continue;
        }
        Judge judge;
        {
            [[maybe_unused]] const detail::FloatMode as_in_kernels;
            checks.arithmetic(judge);
            checks.memory(judge);
        }
        std::printf("lanes of %s: tested, in %ld comparisons\n", name, judge.comparisons);
        CHECK(judge.comparisons > 1000000);
        for (const auto& fault : judge.faults) FAIL_CHECK(name << ": " << fault.first << " " << fault.second);
    }
}

TEST_CASE("the judge of lanes keeps its tolerance for tiny values, while denormals are flushed") {
    [[maybe_unused]] const detail::FloatMode as_in_kernels;
    const volatile float tiny = 2e-38F;
    CHECK(Allowed::within(tiny, 0x1p-14F).includes(2.0001e-38F));
    CHECK(!Allowed::within(tiny, 0x1p-14F).includes(2.001e-38F));
}

TEST_CASE("the judge of lanes tells zeros apart, and a NaN from a number") {
    CHECK(!Allowed(0.0F).includes(-0.0F));
    CHECK(!Allowed(1.0F).includes(NAN));
    CHECK(!Allowed(NAN).includes(INFINITY));
    CHECK(!Allowed(0x7fc00000).includes(0x7fc00001));
    CHECK(!Allowed::within(1.0F, 0x1p-14F).includes(1.001F));
    CHECK(!Allowed::within(INFINITY, 0x1p-14F).includes(1.0F));
}
