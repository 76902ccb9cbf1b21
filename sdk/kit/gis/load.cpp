#include <dlfcn.h>

#include <stipple/kit/gis/gis.hpp>

namespace stipple {

const Gis& gis() {
  static const Gis* const loaded = [] {
    // The library lies in ../support, seen from the folder of the plugin that this code is linked into.
    static const char anchor = 0;
    Dl_info plugin{};
    dladdr(&anchor, &plugin);
    std::string path = plugin.dli_fname;
    path = path.substr(0, path.rfind('/')) + "/../support/libstipple_gis.so";
    void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    void* entry = library == nullptr ? nullptr : dlsym(library, "stipple_gis");
    if (entry == nullptr) {
      throw failure(std::string("the support for GIS files could not be loaded: ") + dlerror() +
                    "\nInstall GDAL and PROJ, or build Stipple again.");
    }
    return reinterpret_cast<const Gis* (*)()>(entry)();
  }();
  return *loaded;
}

}  // namespace stipple
