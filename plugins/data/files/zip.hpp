#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace stipple {

inline constexpr std::string_view kZipSignature = "PK\3\4";

/// Reads the members of a zip file, by minizip. Nothing is unpacked to disk.
class ZipFile {
 public:
  struct InMemory {
    std::string bytes;
    std::size_t at = 0;
  };

  /// These throw bad input if the file is damaged or its contents pass the limit. `name` is for messages.
  ZipFile(const std::string& path, std::string name);
  ZipFile(InMemory file, std::string name);

  /// Their paths, in the order of the file.
  const std::vector<std::string>& members() const { return members_; }
  bool has(const std::string& member);
  /// Hands over a member block by block. Returns false if there is none of that name.
  bool read(const std::string& member, const std::function<void(std::string_view)>& receive);
  /// Up to `size` of its first bytes.
  std::string head(const std::string& member, std::size_t size);

 private:
  void list_members(double zipped_bytes);
  bool open(const std::string& member);
  void require(bool sound) const;

  std::unique_ptr<InMemory> memory_;
  std::unique_ptr<void, int (*)(void*)> archive_;
  std::string name_;
  std::vector<std::string> members_;
};

}  // namespace stipple
