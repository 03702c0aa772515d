#include "job/unused_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "job/settings.hpp"
#include "operations/operation.hpp"
#include "setup/tooling.hpp"

namespace cusp {
namespace {

bool is_met(const Condition& condition, const Operation& operation, const Job& job) {
  const Setting& other = setting_named(condition.setting);
  const std::string_view type = type_of(operation).name;
  if (!other.applies_to(type) || (!condition.types.empty() && std::ranges::count(condition.types, type) == 0))
    return true;
  if (other.name == "stock" && (job.previous_setup || !job.settings.previous_setup.empty())) return true;
  std::string value = value_text(other.scope == Scope::kJob ? job.settings : operation.settings, other);
  if (other.name == "tool") value = split(cutter_text(cutter_of(with_bit_read(operation).settings)), ':').front();
  return condition.values.empty() ? !value.empty() : std::ranges::count(condition.values, value) > 0;
}

/// Empty if the setting has an effect.
std::string why_unused(const Setting& setting, const Operation& operation, const Job& job) {
  if (!setting.applies_to(type_of(operation).name))
    return setting.scope == Scope::kPrint ? "it is for printing"
                                          : fmt::format("it is for {}", fmt::join(setting.types, ", "));
  for (const Condition& condition : setting.needs) {
    if (!is_met(condition, operation, job))
      return std::string(trim(fmt::format("it needs {} {}", condition.setting, fmt::join(condition.values, " or "))));
  }
  return "";
}

}  // namespace

std::vector<std::string> unused_settings(const Job& job) {
  const Settings defaults;
  std::vector<const Operation*> operations;
  for (const Operation& operation : job.operations) {
    operations.push_back(&operation);
    for (const Operation& more : operation.more_tools) operations.push_back(&more);
  }
  std::vector<std::string> warnings;
  for (const Setting& setting : settings_table()) {
    // A value at the top of a job file stands in every operation, and need only serve one.
    std::map<std::string, std::string> reasons;
    for (const Operation* operation : operations) {
      const std::string value = value_text(setting.scope == Scope::kJob ? job.settings : operation->settings, setting);
      if (value == value_text(defaults, setting)) continue;
      const std::string reason = why_unused(setting, *operation, job);
      if (reason.empty() || !reasons.contains(value)) reasons[value] = reason;
    }
    for (const auto& [value, reason] : reasons) {
      if (!reason.empty()) warnings.push_back(fmt::format("{} has no effect here: {}", setting.name, reason));
    }
  }
  warnings.erase(std::unique(warnings.begin(), warnings.end()), warnings.end());
  return warnings;
}

}  // namespace cusp
