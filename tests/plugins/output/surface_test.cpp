#include "plugins/output/report/surface.hpp"

#include <gmock/gmock.h>

namespace stipple::test {
namespace {

/// The value is wx + 1000 wy + `shift`, and the frequency 0 is left out.
ColumnSet sloping_spectrum(int most_x, int most_y, double shift) {
  std::vector<double> wx;
  std::vector<double> wy;
  std::vector<double> values;
  for (int k = -most_y; k <= most_y; ++k) {
    for (int j = -most_x; j <= most_x; ++j) {
      if (j == 0 && k == 0) continue;
      wx.push_back(0.5 * j);
      wy.push_back(2.0 * k);
      values.push_back(wx.back() + 1000 * wy.back() + shift);
    }
  }
  ColumnSet columns;
  columns.numbers("wx", wx).key().numbers("wy", wy).key().numbers("value", values);
  return columns;
}

TEST(ReportSurface, AveragesALargeSpectrumOverBlocksAndRepeats) {
  const ColumnSet first = sloping_spectrum(97, 1, 0);
  ASSERT_TRUE(Surface::fits(first.view()));
  Surface surface(first.view());
  surface.add(first.view());
  surface.add(sloping_spectrum(97, 1, 10).view());
  const Json json = surface.to_json();
  EXPECT_EQ(json["x"]["pooled"], 3);
  ASSERT_EQ(json["values"].size(), 65 * 3);
  for (std::size_t block = 0; block < 65 * 3; ++block) {
    const std::size_t row = block / 65;
    const double wx = 1.5 * (static_cast<double>(block % 65) - 32);
    EXPECT_NEAR(json["values"][block].get<double>(), wx + 2000 * (static_cast<double>(row) - 1) + 5, 0.1) << block;
  }
}

TEST(ReportSurface, LeavesTheFrequencyZeroBlank) {
  const ColumnSet table = sloping_spectrum(2, 1, 0);
  Surface surface(table.view());
  surface.add(table.view());
  EXPECT_EQ(surface.to_json()["values"][7].dump(), "null");
}

}  // namespace
}  // namespace stipple::test
