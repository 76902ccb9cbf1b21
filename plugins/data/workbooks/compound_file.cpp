#include "plugins/data/workbooks/compound_file.hpp"

#include <stipple/kit/text/wording.hpp>

#include "plugins/data/workbooks/workbook.hpp"

namespace stipple {
namespace {

constexpr std::uint64_t kFirstMark = 0xFFFFFFFA;  // numbers from here on are no sectors
constexpr std::size_t kEntrySize = 128;

std::string name_of(std::string_view entry) {
  std::string name;
  for (std::size_t at = 0; at < 64 && entry[at] != '\0'; at += 2) name += entry[at];
  return lower_case(name);
}

}  // namespace

CompoundFile::CompoundFile(std::string_view bytes, std::string name)
    : name_(std::move(name)),
      header_(bytes.substr(0, 512)),
      sector_size_(little_endian(bytes, 30, 2) == 12 ? 4096 : 512) {
  if (bytes.size() <= sector_size_) throw damaged_workbook(name_, "it is cut short");
  sectors_ = bytes.substr(sector_size_);
  const auto sector = [&](std::uint64_t number) {
    if (number * sector_size_ >= sectors_.size()) throw damaged_workbook(name_, "it is cut short");
    return sectors_.substr(number * sector_size_, sector_size_);
  };
  // The header lists the first sectors of links. Each further list ends with the sector of the next.
  const std::size_t count = little_endian(header_, 44, 4);
  if (count > sectors_.size() / sector_size_ + 1) throw damaged_workbook(name_, "it is cut short");
  std::string list(header_.substr(76));
  for (std::uint64_t next = little_endian(header_, 68, 4); list.size() < 4 * count;) {
    list += sector(next).substr(0, sector_size_ - 4);
    next = little_endian(sector(next), sector_size_ - 4, 4);
  }
  for (std::size_t i = 0; i < count; ++i) links_ += sector(little_endian(list, 4 * i, 4));
  directory_ = chain(little_endian(header_, 48, 4));
}

std::string CompoundFile::chain(std::string_view sectors, std::size_t sector_size, std::string_view links,
                                std::uint64_t first) const {
  std::string bytes;
  std::size_t count = 0;
  for (std::uint64_t at = first; at < kFirstMark; at = little_endian(links, 4 * at, 4)) {
    if (at * sector_size >= sectors.size() || 4 * at >= links.size()) throw damaged_workbook(name_, "it is cut short");
    if (count++ > sectors.size() / sector_size) throw damaged_workbook(name_, "its sectors form a loop");
    bytes += sectors.substr(at * sector_size, sector_size);
  }
  return bytes;
}

std::optional<std::string> CompoundFile::stream(std::string_view wanted) const {
  // The root's entries form a tree, with links to the left and to the right. Embedded workbooks lie in other trees.
  const std::size_t entries = directory_.size() / kEntrySize;
  std::vector<std::uint64_t> open{little_endian(directory_, 76, 4)};
  for (std::size_t seen = 0; !open.empty() && seen <= entries;) {
    const std::uint64_t index = open.back();
    open.pop_back();
    if (index >= entries) continue;
    ++seen;
    const std::string_view entry = std::string_view(directory_).substr(index * kEntrySize, kEntrySize);
    open.insert(open.end(), {little_endian(entry, 68, 4), little_endian(entry, 72, 4)});
    if (name_of(entry) != wanted) continue;
    const std::uint64_t first = little_endian(entry, 116, 4);
    const std::size_t size = little_endian(entry, 120, 4);
    // Small streams lie within the root's stream, in sectors of 64 bytes.
    std::string bytes = size >= little_endian(header_, 56, 4) ? chain(first)
                                                              : chain(chain(little_endian(directory_, 116, 4)), 64,
                                                                      chain(little_endian(header_, 60, 4)), first);
    bytes.resize(std::min(size, bytes.size()));  // if it is short, its reader finds no end
    return bytes;
  }
  return std::nullopt;
}

}  // namespace stipple
