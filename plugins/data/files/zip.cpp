#include "plugins/data/files/zip.hpp"

#include <minizip/unzip.h>

#include <filesystem>

#include <stipple/kit/files/file_limits.hpp>

namespace stipple {
namespace {

unzFile open_in_memory(ZipFile::InMemory* file) {
  using File = ZipFile::InMemory;
  zlib_filefunc64_def access{};
  access.opaque = file;
  access.zopen64_file = [](void* opaque, const void* /*path*/, int /*mode*/) { return opaque; };
  access.zread_file = [](void* opaque, void* /*stream*/, void* to, uLong size) -> uLong {
    File& from = *static_cast<File*>(opaque);
    const std::size_t copied = from.bytes.copy(static_cast<char*>(to), size, std::min(from.at, from.bytes.size()));
    from.at += copied;
    return copied;
  };
  access.ztell64_file = [](void* opaque, void* /*stream*/) -> ZPOS64_T { return static_cast<File*>(opaque)->at; };
  access.zseek64_file = [](void* opaque, void* /*stream*/, ZPOS64_T offset, int origin) {
    File& in = *static_cast<File*>(opaque);
    in.at =
        offset + (origin == ZLIB_FILEFUNC_SEEK_SET ? 0 : (origin == ZLIB_FILEFUNC_SEEK_CUR ? in.at : in.bytes.size()));
    return 0L;
  };
  access.zclose_file = access.zerror_file = [](void* /*opaque*/, void* /*stream*/) { return 0; };
  return unzOpen2_64("", &access);
}

}  // namespace

ZipFile::ZipFile(const std::string& path, std::string name)
    : archive_(unzOpen64(path.c_str()), &unzClose), name_(std::move(name)) {
  require(archive_ != nullptr);
  list_members(static_cast<double>(std::filesystem::file_size(path)));
}

ZipFile::ZipFile(InMemory file, std::string name)
    : memory_(std::make_unique<InMemory>(std::move(file))),
      archive_(open_in_memory(memory_.get()), &unzClose),
      name_(std::move(name)) {
  require(archive_ != nullptr);
  list_members(static_cast<double>(memory_->bytes.size()));
}

void ZipFile::list_members(double zipped_bytes) {
  double bytes = 0;
  std::string path(1U << 16U, '\0');
  for (int status = unzGoToFirstFile(archive_.get()); status == UNZ_OK; status = unzGoToNextFile(archive_.get())) {
    unz_file_info64 member{};
    require(unzGetCurrentFileInfo64(archive_.get(), &member, path.data(), path.size(), nullptr, 0, nullptr, 0) ==
            UNZ_OK);
    members_.push_back(path.substr(0, member.size_filename));
    bytes += static_cast<double>(member.uncompressed_size);  // minizip gives no more than this
  }
  require_unzippable(bytes, zipped_bytes, name_);
}

bool ZipFile::has(const std::string& member) {
  constexpr int kExactly = 1;
  constexpr int kAnyLetterCase = 2;
  return unzLocateFile(archive_.get(), member.c_str(), kExactly) == UNZ_OK ||
         (unzGoToFirstFile(archive_.get()) == UNZ_OK &&
          unzLocateFile(archive_.get(), member.c_str(), kAnyLetterCase) == UNZ_OK);
}

bool ZipFile::open(const std::string& member) {
  if (!has(member)) return false;
  unz_file_info64 facts{};
  require(unzGetCurrentFileInfo64(archive_.get(), &facts, nullptr, 0, nullptr, 0, nullptr, 0) == UNZ_OK);
  if ((facts.flag & 1U) != 0) throw bad_input("", name_ + " has a password", "Unzip it, and name the table in it.");
  if (facts.compression_method != 0 && facts.compression_method != Z_DEFLATED) {
    throw bad_input("", name_ + " is packed by a method other than Deflate", "Unzip it, and name the table in it.");
  }
  require(unzOpenCurrentFile(archive_.get()) == UNZ_OK);
  return true;
}

bool ZipFile::read(const std::string& member, const std::function<void(std::string_view)>& receive) {
  if (!open(member)) return false;
  std::string block(1U << 18U, '\0');
  while (const int size = unzReadCurrentFile(archive_.get(), block.data(), static_cast<unsigned>(block.size()))) {
    require(size > 0);
    receive({block.data(), static_cast<std::size_t>(size)});
  }
  require(unzCloseCurrentFile(archive_.get()) == UNZ_OK);  // by the checksum
  return true;
}

std::string ZipFile::head(const std::string& member, std::size_t size) {
  if (!open(member)) return {};
  std::string bytes(size, '\0');
  const int got = unzReadCurrentFile(archive_.get(), bytes.data(), static_cast<unsigned>(size));
  unzCloseCurrentFile(archive_.get());
  require(got >= 0);
  return bytes.substr(0, static_cast<std::size_t>(got));
}

void ZipFile::require(bool sound) const {
  if (!sound) throw bad_input("", name_ + " is damaged: it cannot be unzipped", "Fetch or save it again.");
}

}  // namespace stipple
