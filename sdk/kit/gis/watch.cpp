// The file system through which GDAL reads users' files.
#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi_virtual.h>
#include <fmt/core.h>

#include <list>

#include <stipple/kit/gis/backend.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

constexpr std::string_view kPrefix = "/vsistipple";

thread_local Watch* current = nullptr;

struct OpenFile {
  File file;
  std::string text;  // in place of the file, if it had to be decoded
  Watch::Patches hidden;
  vsi_l_offset size = 0;
  vsi_l_offset at = 0;
  bool ended = false;
};

OpenFile& open_file(void* handle) { return *static_cast<OpenFile*>(handle); }

/// GDAL hands over what follows the prefix and its slash.
std::string inner_path(const char* name) { return std::string("/") + name; }

int stat_of(void* /*data*/, const char* name, VSIStatBufL* status, int /*flags*/) {
  return VSIStatL(inner_path(name).c_str(), status);
}

/// The drivers of text formats take neither UTF-16 nor, most of them, a byte-order mark.
void decode_text(const std::string& path, OpenFile& opened) {
  const std::string extension = lower_case(CPLGetExtension(path.c_str()));
  const bool text = extension.ends_with("json") || extension == "asc" || extension == "prj" || extension == "cpg";
  if (!text || static_cast<double>(opened.size) > kMostFileBytes) return;
  const std::string head = head_of(path, 4);
  const std::string encoding = head.starts_with(kByteOrderMark) ? "UTF-8" : wide_encoding(head);
  if (encoding.empty()) return;
  std::string bytes(opened.size, '\0');
  bytes.resize(VSIFReadL(bytes.data(), 1, bytes.size(), opened.file.get()));
  opened.text = encoding == "UTF-8" ? std::move(bytes) : to_utf8(bytes, encoding).value_or("");
  if (opened.text.starts_with(kByteOrderMark)) opened.text.erase(0, kByteOrderMark.size());
  opened.size = opened.text.size();
  opened.file.reset();
}

void* open_to_read(void* /*data*/, const char* name, const char* access) noexcept try {
  const std::string path = inner_path(name);
  VSIStatBufL status{};
  // A side-car that is a pipe or a device could block for ever.
  if (std::strpbrk(access, "wa+") != nullptr || VSIStatL(path.c_str(), &status) != 0 || !VSI_ISREG(status.st_mode)) {
    return nullptr;
  }
  auto opened = std::make_unique<OpenFile>();
  opened->file.reset(VSIFOpenL(path.c_str(), "rb"));
  if (!opened->file) return nullptr;
  opened->size = static_cast<vsi_l_offset>(status.st_size);
  decode_text(path, *opened);
  if (current != nullptr && !path.starts_with("/vsizip/")) current->note_file(path);
  if (current != nullptr) opened->hidden = current->hidden_in(watched(path));
  return opened.release();
} catch (const std::bad_alloc&) {
  return nullptr;
}

/// Never past the size that was stated, which a zip file may understate.
std::size_t read(void* handle, void* to, std::size_t size, std::size_t count) {
  OpenFile& opened = open_file(handle);
  auto bytes =
      static_cast<std::size_t>(std::min<vsi_l_offset>(size * count, opened.size - std::min(opened.at, opened.size)));
  if (current != nullptr && !current->may_read(bytes)) bytes = 0;
  if (bytes > 0 && opened.file) {
    if (VSIFTellL(opened.file.get()) != opened.at) VSIFSeekL(opened.file.get(), opened.at, SEEK_SET);
    bytes = VSIFReadL(to, 1, bytes, opened.file.get());
  } else if (bytes > 0) {
    opened.text.copy(static_cast<char*>(to), bytes, opened.at);
  }
  if (opened.hidden) {
    auto patch = std::ranges::partition_point(*opened.hidden, [&](const auto& each) { return each.first < opened.at; });
    for (; patch != opened.hidden->end() && patch->first < opened.at + bytes; ++patch) {
      static_cast<char*>(to)[patch->first - opened.at] = patch->second;
    }
  }
  opened.at += bytes;
  opened.ended = bytes < size * count;
  if (opened.ended && current != nullptr) current->note_end();
  return size == 0 ? 0 : bytes / size;
}

int seek(void* handle, vsi_l_offset offset, int whence) {
  OpenFile& opened = open_file(handle);
  opened.at = offset + (whence == SEEK_SET ? 0 : (whence == SEEK_CUR ? opened.at : opened.size));
  opened.ended = false;
  return 0;
}

void install(std::string prefix, const VSIFilesystemPluginCallbacksStruct& callbacks) {
  // GDAL keeps a pointer to the prefix, and lets go of the handler that it had without freeing it.
  static auto& kept = *new std::list<std::pair<std::string, VSIFilesystemHandler*>>;
  VSIFilesystemHandler* replaced = VSIFileManager::GetHandler(prefix.c_str());
  VSIInstallPluginHandler(kept.emplace_back(std::move(prefix), replaced).first.c_str(), &callbacks);
}

}  // namespace

void confine_file_systems() {
  VSIFilesystemPluginCallbacksStruct closed{};
  closed.stat = [](void*, const char*, VSIStatBufL*, int) { return -1; };
  closed.open = [](void*, const char*, const char*) -> void* { return nullptr; };
  const CPLStringList prefixes(VSIGetFileSystemsPrefixes());
  for (int i = 0; i < prefixes.size(); ++i) {
    const std::string_view prefix = prefixes[i];
    if (prefix != "/vsimem/" && prefix != "/vsizip/") install(prefixes[i], closed);
  }
  install("/vsicurl?", closed);  // which GDAL leaves out of its list

  VSIFilesystemPluginCallbacksStruct reading{};
  reading.stat = stat_of;
  reading.read_dir = [](void*, const char* name, int most) { return VSIReadDirEx(inner_path(name).c_str(), most); };
  reading.open = open_to_read;
  reading.read = read;
  reading.seek = seek;
  reading.tell = [](void* handle) { return open_file(handle).at; };
  reading.eof = [](void* handle) { return open_file(handle).ended ? 1 : 0; };
  reading.close = [](void* handle) {
    delete &open_file(handle);
    return 0;
  };
  install(std::string(kPrefix) + "/", reading);
}

std::string watched(const std::string& absolute_path) { return std::string(kPrefix) + absolute_path; }

std::string head_of(const std::string& path, std::size_t bytes) {
  const File file(VSIFOpenL(path.c_str(), "rb"));
  std::string head(bytes, '\0');
  head.resize(file ? VSIFReadL(head.data(), 1, bytes, file.get()) : 0);
  return head;
}

Watch::Watch(std::string name, Pulse pulse)
    : name_(std::move(name)), pulse_(std::move(pulse)), outer_(std::exchange(current, this)) {
  CPLPushErrorHandler(
      [](CPLErr kind, CPLErrorNum /*number*/, const char* message) { current->note_message(kind, message); });
}

Watch::~Watch() {
  CPLPopErrorHandler();
  current = outer_;
}

void Watch::note_message(CPLErr kind, std::string message) {
  message = mended_utf8(message.substr(0, 400));
  // Of a path, only the name of the file means something to the user.
  for (std::size_t at = 0; (at = message.find(kPrefix)) != std::string::npos;) {
    message.erase(at, message.rfind('/', message.find_first_of(":'`\n", at)) + 1 - at);
  }
  std::replace_if(
      message.begin(), message.end(), [](char c) { return !is_foreign(c) && c < ' '; }, ' ');
  if (kind >= CE_Failure && failure_.empty()) failure_ = message;
  // Rings are closed and sorted after they are read.
  const bool harmless = message.starts_with("Non closed ring") || message.starts_with("organizePolygons") ||
                        message.starts_with("Geometry of polygon");
  if (kind == CE_Warning && !harmless && warnings_.size() < 3) warnings_.push_back(std::move(message));
}

void Watch::hide(const std::string& path, const std::vector<std::uint64_t>& offsets, std::string_view text) {
  auto patches = std::make_shared<std::vector<std::pair<std::uint64_t, char>>>();
  if (const Patches earlier = hidden_in(path)) *patches = *earlier;
  for (std::uint64_t offset : offsets) {
    for (const char byte : text) patches->emplace_back(offset++, byte);
  }
  std::ranges::sort(*patches);
  hidden_[path] = std::move(patches);
}

void Watch::note_file(const std::string& path) {
  if (std::find(files_.begin(), files_.end(), path) == files_.end()) files_.push_back(path);
}

bool Watch::may_read(std::size_t bytes) noexcept {
  unpulsed_bytes_ += bytes;
  if (unpulsed_bytes_ < 1U << 16U || stopped_) return !stopped_;
  unpulsed_bytes_ = 0;
  try {
    pulse_();
  } catch (...) {
    stopped_ = std::current_exception();
  }
  return !stopped_;
}

void Watch::pulse() {
  if (stopped_) std::rethrow_exception(stopped_);
  pulse_();
}

void Watch::require_sound() {
  pulse();
  if (failure_.empty()) return;
  throw bad_input("", fmt::format("{} is damaged: {}", name_, failure_), "Fetch or export it again.");
}

}  // namespace stipple::gdal
