#include "job/job_file.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <utility>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "base/toml_file.hpp"
#include "job/settings.hpp"
#include "job/steps.hpp"
#include "machine/printer.hpp"
#include "machine/profile.hpp"
#include "operations/operation.hpp"
#include "setup/blank.hpp"
#include "setup/freecad_tools.hpp"
#include "setup/tooling.hpp"

namespace cusp {
namespace {

constexpr int kFormat = 1;
constexpr std::size_t kMostTables = 1000;  // of one kind

/// Gives the entry's line to whatever `action` refuses.
template <class Action>
void at_line_of(const Entry& entry, Action action) {
  try {
    action();
  } catch (const InputError& error) {
    entry.refuse(error.what());
  }
}

/// A value as it would be written after a flag.
std::string text_of(const Entry& entry, const Setting& setting) {
  if (entry.kind == Entry::Kind::kTable) entry.refuse(fmt::format("{} must be a value, not a table", entry.key));
  if (entry.kind != Entry::Kind::kList) return entry.value;
  const bool is_interval =
      std::holds_alternative<Interval Settings::*>(setting.member) || setting.name == "layer-height";
  if (is_interval) entry.numbers(2);
  if (entry.items.empty()) entry.refuse(fmt::format("{} is an empty list", entry.key));
  std::vector<std::string> items;
  for (const Entry& item : entry.items) {
    if (setting.name == "fixture" && item.kind != Entry::Kind::kNumber)
      entry.refuse("list several fixtures as [[fixtures]]");
    items.push_back(text_of(item, setting));
    if (item.kind == Entry::Kind::kText && setting.name != "holder" && item.value.find(',') != std::string::npos)
      item.number(setting.range);
  }
  return fmt::format("{}", fmt::join(items, is_interval ? ":" : ","));
}

/// Reads the settings that may stand in a table of this scope. `own` are the table's other keys.
void read_values(const Entry& table, Scope scope, std::vector<std::string_view> own, Settings& settings) {
  for (const Setting& setting : settings_table()) {
    const Entry* entry = table.find(setting.name);
    if (entry != nullptr && setting.scope == Scope::kPrint)
      entry->refuse(fmt::format("{} belongs in [print]", setting.name));
    const bool belongs = setting.scope == scope || setting.scope == Scope::kOperation || setting.name == "holder-gap";
    if (setting.name == "tool" || (!belongs && entry == nullptr)) continue;
    if (!belongs)
      entry->refuse(
          fmt::format("{} belongs {}", setting.name,
                      setting.scope == Scope::kJob ? "at the top of the file, before any [[table]]" : "in [[tools]]"));
    own.push_back(setting.name);
    if (entry == nullptr) continue;
    const std::string text = text_of(*entry, setting);
    at_line_of(*entry, [&] { assign(settings, setting, text); });
  }
  table.require_keys(own);
}

std::string name_in(const Entry& table, const std::string& otherwise) {
  const Entry* name = table.find("name");
  return name == nullptr ? otherwise : (name->kind == Entry::Kind::kNumber ? name->value : name->text());
}

int tool_number(const Entry& entry) {
  const double number = entry.number({1, 9999});
  if (number != std::floor(number)) entry.refuse("a tool's number must be a whole one");
  return static_cast<int>(number);
}

class JobReader {
 public:
  explicit JobReader(const std::filesystem::path& file) : file_(file), top_(read_toml(file)) {}

  JobFile read() {
    top_.require_format(kFormat);
    if (top_.find("print")) return read_print();
    Job& job = read_.job;
    read_settings(top_, Scope::kJob,
                  {"format", "name", "part", "output", "report", "apt", "picture", "tool-library", "fixtures", "tools",
                   "operations"},
                  job.settings);
    job.name = name_in(top_, file_.stem().string());
    job.part = path_of(top_.at("part"));
    if (names_profile_file(top_.at("machine").text())) job.settings.machine = path_of(top_.at("machine")).string();
    at_line_of(top_.at("machine"), [&] { load_machine(job.settings.machine); });
    read_setup_files(job.settings);
    read_.outputs = {output("output"), output("report"), output("apt"), output("picture")};
    read_.inputs.push_back(file_);
    if (const Entry* library = top_.find("tool-library")) {
      at_line_of(*library, [&] { library_ = read_tool_library(read_.inputs.emplace_back(path_of(*library))); });
    }
    for (const Entry& fixture : tables("fixtures")) add_fixture(fixture);
    for (const Entry& tool : tables("tools")) add_tool(tool);
    for (const Entry& operation : tables("operations")) add_operation(operation);
    if (job.operations.empty()) top_.refuse("the job has no [[operations]]");
    return std::move(read_);
  }

 private:
  /// The settings that printing shares with milling stand at the top, and its own in [print].
  JobFile read_print() {
    const Entry& table = top_.at("print");
    if (table.kind != Entry::Kind::kTable) table.refuse("print must be one table, [print]");
    std::vector<std::string_view> outer{"format", "name", "part", "output", "report", "picture", "print"}, inner;
    Settings settings;
    for (const Setting& setting : settings_table()) {
      if (!setting.applies_to("print")) continue;
      const bool is_inner = setting.scope == Scope::kPrint;
      (is_inner ? inner : outer).push_back(setting.name);
      if (const Entry* astray = (is_inner ? top_ : table).find(setting.name))
        astray->refuse(
            fmt::format("{} belongs {} [print]", setting.name, is_inner ? "in" : "at the top of the file, before"));
      if (const Entry* entry = (is_inner ? table : top_).find(setting.name)) {
        const std::string text = text_of(*entry, setting);
        at_line_of(*entry, [&] { assign(settings, setting, text); });
      }
    }
    top_.require_keys(outer);
    table.require_keys(inner);
    if (names_profile_file(top_.at("machine").text())) settings.machine = path_of(top_.at("machine")).string();
    at_line_of(top_.at("machine"), [&] { load_printer(settings.machine); });
    Job job = single_operation(path_of(top_.at("part")), settings, "print");
    job.name = name_in(top_, file_.stem().string());
    return {job, {output("output"), output("report"), {}, output("picture")}, {file_}};
  }

  std::filesystem::path path_of(const Entry& entry) const {
    std::string name = entry.text();
    if (std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' '; })) {
      entry.refuse("in \"double quotes\", \\ begins an escape; write a Windows path with / or in 'single quotes'");
    }
    std::replace(name.begin(), name.end(), '\\', '/');
    return file_.parent_path() / name;
  }

  void read_setup_files(Settings& settings) {
    if (const Entry* stock = top_.find("stock")) {
      bool is_file = false;
      at_line_of(*stock, [&] { is_file = !parse_blank(settings.stock).file.empty(); });
      if (is_file) settings.stock = read_.inputs.emplace_back(path_of(*stock)).string();
    }
    if (const Entry* given = top_.find("fixture")) {
      at_line_of(*given, [&] { read_.job.fixtures = parse_fixtures(std::exchange(settings.fixture, "")); });
      for (Fixture& fixture : read_.job.fixtures) {
        if (!fixture.file.empty()) fixture.file = file_.parent_path() / fixture.file;
      }
    }
  }

  /// Reads the settings of a table, with the paths among them taken from the job file's folder.
  void read_settings(const Entry& table, Scope scope, std::vector<std::string_view> own, Settings& settings) {
    read_values(table, scope, std::move(own), settings);
    for (const Setting& setting : settings_table()) {
      if (const Entry* entry = table.find(setting.name); entry != nullptr && setting.unit == "FILE")
        assign(settings, setting, read_.inputs.emplace_back(path_of(*entry)).string());
    }
  }

  std::filesystem::path output(std::string_view key) const { return top_.find(key) ? path_of(top_.at(key)) : ""; }
  std::vector<Entry> tables(std::string_view key) const {
    if (top_.find(key) == nullptr) return {};
    const std::vector<Entry>& list = top_.at(key).list();
    if (list.size() > kMostTables)
      list[kMostTables].refuse(fmt::format("the job is over the limit of {} [[{}]]", kMostTables, key));
    return list;
  }

  void add_fixture(const Entry& table) {
    table.require_keys({"name", "file", "units", "box"});
    Fixture& fixture = read_.job.fixtures.emplace_back();
    fixture.name = name_in(table, fmt::format("fixture {}", read_.job.fixtures.size()));
    if ((table.find("file") == nullptr) == (table.find("box") == nullptr))
      table.refuse("a fixture needs either file or box");
    if (const Entry* units = table.find("units")) {
      Settings scratch;
      at_line_of(*units, [&] { assign(scratch, setting_named("units"), units->value); });
      if (table.find("box")) units->refuse("a box is in mm");
      fixture.units = scratch.units;
    }
    if (const Entry* file = table.find("file")) {
      fixture.file = path_of(*file);
    } else {
      fixture.box = box_of(table.at("box").numbers(6));
    }
  }

  Operation library_tool(const Entry& number) {
    const auto bit = library_.find(tool_number(number));
    if (bit == library_.end())
      number.refuse(fmt::format("tool {} has no cutter in [[tools]], and is in no tool-library", number.value));
    Operation tool{{}, {}, read_.job.settings};
    tool.settings.tool = fmt::format("{}={}", bit->first, read_.inputs.emplace_back(bit->second).string());
    return tool;
  }

  void add_tool(const Entry& table) {
    Operation tool{{}, name_in(table, ""), read_.job.settings};
    read_settings(table, Scope::kTool, {"number", "name", "cutter"}, tool.settings);
    const int number = tool_number(table.at("number"));
    if (const Entry* cutter = table.find("cutter")) {
      const bool is_file = lower_case(cutter->text()).ends_with(".fctb");
      tool.settings.tool =
          fmt::format("{}={}", number, is_file ? read_.inputs.emplace_back(path_of(*cutter)).string() : cutter->text());
    } else {
      tool.settings.tool = library_tool(table.at("number")).settings.tool;
    }
    at_line_of(table.find("cutter") ? table.at("cutter") : table,
               [&] { parse_cutter((tool = with_bit_read(tool)).settings.tool); });
    at_line_of(table, [&] { cutter_of(tool.settings); });
    if (!tools_.emplace(number, tool).second)
      table.at("number").refuse(fmt::format("there are two tools numbered {}", number));
  }

  /// The numbers of [[tools]] and of the library's mills, as if the operation listed them.
  Entry all_tools(const Entry& table) const {
    std::set<int> numbers;
    for (const auto& tool : tools_) numbers.insert(tool.first);
    at_line_of(table, [&] {
      for (const auto& bit : mills_in(library_)) numbers.insert(bit.first);
    });
    if (numbers.empty()) table.refuse("there are no [[tools]] and no tool-library to choose from");
    Entry list = table, item = table;
    std::tie(list.kind, item.kind) = std::pair(Entry::Kind::kList, Entry::Kind::kNumber);
    list.items.clear();
    for (const int number : numbers) list.items.emplace_back(item).value = std::to_string(number);
    return list;
  }

  void add_operation(const Entry& table) {
    const std::vector<std::string_view> own{"name", "type", "tool", "tools"};
    Settings scratch;
    read_values(table, Scope::kOperation, own, scratch);  // a misspelt key is the likelier cause of a missing one
    const OperationType* type = &operation_type_named("finish");
    if (const Entry* given = table.find("type")) {
      const std::string& name = given->text();
      at_line_of(*given, [&] { type = &operation_type_named(name); });
    }
    for (const Setting& setting : settings_table()) {
      if (table.find(setting.name) && !setting.applies_to(type->name))
        table.at(setting.name)
            .refuse(fmt::format("{} means nothing to {}; it is for {}", setting.name, type->name,
                                fmt::join(setting.types, ", ")));
    }
    if (table.find("tool") && table.find("tools")) table.at("tools").refuse("give either tool or tools");
    const bool takes_all = type->takes_several_tools && !table.find("tool") && !table.find("tools") &&
                           (scratch.choose_tools || read_.job.settings.choose_tools);
    const Entry numbers = takes_all ? all_tools(table) : table.at(table.find("tools") ? "tools" : "tool");
    std::vector<Operation> each;
    for (const Entry& number : numbers.kind == Entry::Kind::kList ? numbers.items : std::vector{numbers}) {
      const auto known = tools_.find(tool_number(number));
      Operation& operation = each.emplace_back(known != tools_.end() ? known->second : library_tool(number));
      read_settings(table, Scope::kOperation, own, operation.settings);
      operation.type = type->name;
      operation.name =
          name_in(table, type->takes_several_tools ? operation.type
                                                   : fmt::format("{} {}", type->name, read_.job.operations.size() + 1));
      at_line_of(table, [&] { operation = with_bit_read(operation); });
    }
    if (each.empty()) numbers.refuse(fmt::format("{} is an empty list", numbers.key));
    Operation& operation = read_.job.operations.emplace_back(each.front());
    operation.more_tools.assign(each.begin() + 1, each.end());
    at_line_of(table, [&] {
      for (const Step& step : steps_of(operation, 0))
        finish_of(step.operation.settings, cutter_of(step.operation.settings));
    });
  }

  std::filesystem::path file_;
  Entry top_;
  JobFile read_;
  std::map<int, std::filesystem::path> library_;
  std::map<int, Operation> tools_;  // each as the start of an operation
};

}  // namespace

JobFile read_job_file(const std::filesystem::path& file) { return JobReader(file).read(); }

}  // namespace cusp
