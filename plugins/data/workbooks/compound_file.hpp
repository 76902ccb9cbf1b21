// Compound files ([MS-CFB]), which hold .xls workbooks. libgsf, which reads them, would have every run load GLib.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stipple {

inline constexpr std::string_view kCompoundSignature = "\xD0\xCF\x11\xE0";

/// The little-endian number of `size` bytes at `at`. Bytes past the end count as 0.
inline std::uint64_t little_endian(std::string_view bytes, std::size_t at, std::size_t size) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < size && at + i < bytes.size(); ++i) {
    value |= std::uint64_t{static_cast<unsigned char>(bytes[at + i])} << (8 * i);
  }
  return value;
}

/// It keeps a view of the file. It throws bad input if that is damaged; `name` is the file's.
class CompoundFile {
 public:
  CompoundFile(std::string_view bytes, std::string name);

  /// A stream of the root, by its name in lower case.
  std::optional<std::string> stream(std::string_view wanted) const;

 private:
  std::string chain(std::string_view sectors, std::size_t sector_size, std::string_view links,
                    std::uint64_t first) const;
  std::string chain(std::uint64_t first) const { return chain(sectors_, sector_size_, links_, first); }

  std::string name_;
  std::string_view header_;
  std::string_view sectors_;
  std::size_t sector_size_;
  std::string links_;  // for each sector, the next of its stream
  std::string directory_;
};

}  // namespace stipple
