#include <dlfcn.h>

#include <filesystem>

#include <stipple/kit/gis/gis.hpp>

namespace stipple {
namespace {

constexpr auto kEntry = "stipple_gis_2";  // the last one in backend.cpp

/// The support belongs to the program that is running, wherever the plugin that holds this code lies. Under another
/// program, such as the tests, it is looked for beside the plugin's folder.
std::filesystem::path support_library() {
  namespace fs = std::filesystem;
  std::error_code ignored;
  fs::path installed = fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path();
  installed /= "lib/stipple/support/libstipple_gis.so";
  if (installed.is_absolute() && fs::exists(installed, ignored)) return installed;
  static const char anchor = 0;
  Dl_info plugin{};
  dladdr(&anchor, &plugin);
  const fs::path beside = fs::path(plugin.dli_fname).parent_path() / "../support/libstipple_gis.so";
  return fs::exists(beside, ignored) ? beside : installed;
}

}  // namespace

const Gis& gis() {
  static const Gis* const loaded = [] {
    const std::string path = support_library();
    void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) {
      throw failure(std::string("the support for GIS files could not be loaded: ") + dlerror() +
                    "\nInstall GDAL and PROJ, or build Stipple again.");
    }
    void* entry = dlsym(library, kEntry);
    if (entry == nullptr) {
      throw failure(path + " is older than the kit in this step's plugin" +
                    "\nUpdate Stipple, or build the plugin again against the Stipple that runs it.");
    }
    return reinterpret_cast<const Gis* (*)()>(entry)();
  }();
  return *loaded;
}

}  // namespace stipple
