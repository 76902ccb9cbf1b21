#include "plugins/output/report/page.hpp"

asm(".pushsection .rodata\n"
    "/* " STIPPLE_PAGE_HASH
    " */\n"
    ".hidden stipple_report_page\n"
    ".globl stipple_report_page\n"
    "stipple_report_page:\n"
    ".incbin \"" STIPPLE_PAGE
    "\"\n"
    ".byte 0\n"
    ".popsection");

extern "C" const char stipple_report_page[];

std::string_view stipple::report_page() { return stipple_report_page; }
