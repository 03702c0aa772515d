#include "report/page_text.hpp"

#include <map>
#include <nlohmann/json.hpp>

namespace cusp {
namespace {

using nlohmann::json;

std::string_view page_file(std::string_view name) {
  static const std::map<std::string_view, std::string_view> files{
#include "report_page.inc"
  };
  return files.at(name);
}

}  // namespace

json rows_json(const std::vector<SheetRow>& rows) {
  json list = json::array();
  for (const SheetRow& row : rows) list.push_back({row.label, row.text});
  return list;
}

std::string page_text(std::string_view file, const json& data) {
  std::string page;
  std::string_view rest = page_file(file);
  // Each {{name}} in the page is a file, or else the data, with no < left in it to end the script.
  for (std::size_t open = 0; (open = rest.find("{{")) != std::string_view::npos;
       rest.remove_prefix(rest.find("}}", open) + 2)) {
    page += rest.substr(0, open);
    const std::string_view name = rest.substr(open + 2, rest.find("}}", open) - open - 2);
    if (name != "data") {
      page += page_file(name);
      continue;
    }
    for (const char c : data.dump(-1, ' ', true, json::error_handler_t::replace))
      page += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
  }
  return page += rest;
}

}  // namespace cusp
