#include <cpl_conv.h>
#include <fmt/core.h>

#include <charconv>
#include <map>
#include <sstream>

#include <stipple/kit/gis/raster_files.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

std::optional<double> value_of(std::string& word) {
  std::replace(word.begin(), word.end(), ',', '.');
  double number = 0;
  const char* end = word.data() + word.size();
  return std::from_chars(word.data() + (word[0] == '+' ? 1 : 0), end, number).ptr == end ? std::optional(number)
                                                                                         : std::nullopt;
}

bool is_text_grid(const std::string& dataset) {
  const std::string head = lower_case(head_of(dataset, 16));
  const auto keys = {"ncols", "nrows", "xllc", "yllc", "dx", "dy", "cellsize"};
  return std::any_of(keys.begin(), keys.end(), [&](const char* key) { return head.starts_with(key); });
}

/// In lower case.
std::map<std::string, std::string> header_of(const std::string& path) {
  std::istringstream lines(lower_case(head_of(CPLResetExtension(path.c_str(), "hdr"), 1U << 16U) + "\n" +
                                      head_of(CPLResetExtension(path.c_str(), "HDR"), 1U << 16U)));
  std::map<std::string, std::string> header;
  for (std::string line, key, value; std::getline(lines, line);) {
    if (std::istringstream(line) >> key >> value) header[key] = value;
  }
  return header;
}

}  // namespace

std::optional<TextGrid> scan_text_grid(const std::string& dataset, Watch& watch) {
  if (!is_text_grid(dataset)) return std::nullopt;
  const File file(VSIFOpenL(dataset.c_str(), "rb"));
  TextGrid grid;
  std::string word;
  std::size_t line = 1;
  std::uint64_t at = 0;
  bool setting = false;  // the word before named one
  const auto end_word = [&] {
    if (word.empty()) return;
    const std::optional<double> value = value_of(word);
    if (!value && (grid.values > 0 || setting || word.size() < 5) && lower_case(word) != "dx" &&
        lower_case(word) != "dy") {
      throw bad_input("", fmt::format("{}, line {}: '{}' is not a number", watch.name(), line, excerpt(word)),
                      "Correct it. A cell without data takes the number that NODATA_value names.");
    }
    if (!std::exchange(setting, !value) && value && ++grid.values == 1) grid = {1, *value, at - word.size()};
    word.clear();
  };
  std::string block(1U << 16U, '\0');
  while (const std::size_t size = file ? VSIFReadL(block.data(), 1, block.size(), file.get()) : 0) {
    for (const char c : std::string_view(block).substr(0, size)) {
      if (static_cast<unsigned char>(c) <= ' ') {
        end_word();
      } else if (word.size() < 500) {
        word += c;
      }
      line += c == '\n' ? 1 : 0;
      ++at;
    }
  }
  watch.pulse();
  end_word();
  return grid;
}

std::optional<std::string> check_binary_grid(const std::string& path, const Dataset& dataset, const std::string& name) {
  std::map<std::string, std::string> header = header_of(path);
  const auto number = [&](const char* key) { return CPLAtof(header[key].c_str()); };
  // Where the header does not say, GDAL guesses the size of a value from the size of the file.
  const double taken = GDALGetDataTypeSizeBits(GDALGetRasterDataType(GDALGetRasterBand(dataset.get(), 1)));
  const bool floats = lower_case(path).ends_with(".flt") || header["pixeltype"] == "float";
  const double bits = number("nbits") > 0 ? number("nbits") : (floats && taken != 64 ? 32 : taken);
  const int columns = GDALGetRasterXSize(dataset.get());
  const int rows = GDALGetRasterYSize(dataset.get());
  const double row_bytes = static_cast<double>(columns) * GDALGetRasterCount(dataset.get()) * bits / 8;
  const double needed = number("skipbytes") + std::ceil(row_bytes * rows);
  VSIStatBufL status{};
  const double size = VSIStatL(path.c_str(), &status) == 0 ? static_cast<double>(status.st_size) : 0;
  const std::string cause = fmt::format("{} has {}, but its header announces {} by {} values of {} bits, which need {}",
                                        name, counted(size, "byte"), columns, rows, bits, readable(needed));
  if (size < needed || (bits >= 8 && bits != taken)) {
    throw bad_input("", cause, "Fetch it again, or correct ncols, nrows and nbits in its .hdr file.");
  }
  if (size == needed || bits < 8) return std::nullopt;
  if (std::max(number("totalrowbytes"), number("bandrowbytes")) > row_bytes || number("bandgapbytes") > 0) {
    throw bad_input("", name + " has gaps between its rows or bands, which cannot be read", "Export it as a GeoTIFF.");
  }
  return cause + "\nThe rest is not read. Check ncols, nrows and nbits in its .hdr file.";
}

}  // namespace stipple::gdal
