#include <gtest/gtest.h>

#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/kit/geometry/shapes.hpp>
#include <stipple/kit/patterns/scatter.hpp>

#include "framework/runtime/memo.hpp"

namespace stipple::test {
namespace {

/// Lends a memo and nothing else.
struct MemoCall : stipple_call {
  MemoCall() : stipple_call{} {
    memo = [](const stipple_call* self, const void* tag, const char* variant, const stipple_value* const* keys,
              std::size_t count, stipple_maker make, void* closure, const stipple_value** out, stipple_error* error) {
      return guard(error, [&] {
        host::Memo& kept = static_cast<const MemoCall*>(self)->kept;
        *out = kept.get(tag, variant, {keys, count}, [&] { return produce(make, closure); }).detach();
      });
    };
  }

  mutable host::Memo kept{4};
};

TEST(Scatters, WhoseCoefficientsAreUsedOnceStayOutOfTheMemo) {
  const MemoCall call;
  const Domain square(make_polygons({}, rectangle({0, 0, 1, 1})).value);
  const Field covariate(make_raster_field({}, {2, 1, {0, 0}, {0.5, 0}, {0, 1}}, {0, 1}));
  const auto with = [&](double coefficient) {
    return Scatter::shared(Call(&call), square, {{}, 0, {covariate}, {"z"}, {coefficient}});
  };
  with(0);
  const Shared<Scatter> repeated = with(0);
  for (int coefficient = 1; coefficient <= 10; ++coefficient) {
    EXPECT_DOUBLE_EQ(with(coefficient)->log_integral(), std::log((1 + std::exp(coefficient)) / 2));
  }
  EXPECT_EQ(&*with(0), &*repeated);
}

}  // namespace
}  // namespace stipple::test
