#include "plugins/data/workbooks/xml.hpp"

#include <expat.h>

#include <charconv>
#include <memory>

#include <stipple/kit/files/file_limits.hpp>

#include "plugins/data/workbooks/workbook.hpp"

namespace stipple {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlReader {
 public:
  XmlReader(const std::string& name, const XmlHandlers& handlers) : name_(name), handlers_(handlers) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* tag, const char** attributes) {
          guarded(self, [&](XmlReader& reader) { reader.begin({without_prefix(tag), attributes}); });
        },
        [](void* self, const char* tag) {
          guarded(self, [&](XmlReader& reader) { reader.end(without_prefix(tag)); });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guarded(self, [&](XmlReader& reader) { reader.text_.append(text, static_cast<std::size_t>(size)); });
    });
    // No workbook has one, and its entities could name other files or swell without bound.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int) {
      guarded(self, [](XmlReader& reader) { throw damaged_workbook(reader.name_, "it declares a document type"); });
    });
  }

  void parse(std::string_view block, bool last) {
    since_element_ += static_cast<double>(block.size());
    require_at_most(since_element_, kMostLineBytes, name_, "bytes or more in one cell", "Check the file.");
    if (XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), last ? 1 : 0) == XML_STATUS_OK) return;
    if (thrown_) std::rethrow_exception(thrown_);
    throw damaged_workbook(name_, XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

 private:
  /// No exception may pass through Expat.
  template <class Body>
  static void guarded(void* self, Body body) {
    auto& reader = *static_cast<XmlReader*>(self);
    try {
      if (!reader.thrown_) body(reader);
    } catch (...) {
      reader.thrown_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  void begin(const XmlElement& element) {
    if (++depth_ > 100) throw damaged_workbook(name_, "its elements pass the limit of 100 levels");
    since_element_ = 0;
    if (handlers_.begin) handlers_.begin(element, text_);
    text_.clear();
  }
  void end(std::string_view name) {
    --depth_;
    if (handlers_.end) handlers_.end(name, text_);
    text_.clear();
  }

  const std::string& name_;
  const XmlHandlers& handlers_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), &XML_ParserFree};
  std::string text_;
  int depth_ = 0;
  double since_element_ = 0;
  std::exception_ptr thrown_;
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == wanted) return pair[1];
  }
  return {};
}

bool XmlElement::has(std::string_view wanted, std::string_view value) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == wanted && pair[1] == value) return true;
  }
  return false;
}

bool read_xml(const Parts& parts, const std::string& part, const std::string& name, const XmlHandlers& handlers) {
  XmlReader reader(name, handlers);
  const bool found = parts(part, [&](std::string_view block) { reader.parse(block, false); });
  if (found) reader.parse({}, true);
  return found;
}

std::optional<std::size_t> index_of(std::string_view text) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(index) : std::nullopt;
}

}  // namespace stipple
