// Deprecated: include the header below in place of this one.
#pragma once

#include <stipple/kit/files/file_limits.hpp>
