// Deprecated: include the header below in place of this one.
#pragma once

#include <stipple/kit/patterns/marks.hpp>
