// Compiled into each built-in library, under that library's name.
#include <stipple/wrapper/component.hpp>

STIPPLE_PLUGIN(PLUGIN_NAME, PLUGIN_VERSION);
