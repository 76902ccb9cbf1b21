#include <fmt/core.h>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {

void require_at_most(double amount, double most, const std::string& place, const char* things, const char* cure) {
  if (amount <= most) return;
  throw bad_input(
      "", fmt::format("{} has {} {}, past the limit of {}", place, readable(amount), things, readable(most)), cure);
}

void require_unzippable(double unzipped_bytes, double zipped_bytes, const std::string& name) {
  // One byte over and over deflates to a 1,032nd. Attribute tables, with all their padding, stay far from that.
  const double most = std::clamp(500 * zipped_bytes, 2.5e8, kMostFileBytes);
  require_at_most(unzipped_bytes, most, name, "bytes when unzipped",
                  "If you trust the file, unzip it and name what is in it. Save a workbook as CSV.");
}

}  // namespace stipple
