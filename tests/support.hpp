// What the tests share: scratch files, small parts, and a brute-force judge that uses none of the product's queries.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <functional>
#include <random>
#include <string>

#include "base/errors.hpp"
#include "job/run_job.hpp"

class TopoDS_Shape;

namespace cusp::test {

using testing::HasSubstr;

/// A path in a folder that is removed when the tests end.
std::filesystem::path scratch(const std::string& name);
std::filesystem::path written(const std::string& name, const std::string& bytes);
std::filesystem::path saved(const std::string& name, const TopoDS_Shape& shape);
std::string contents(const std::filesystem::path& file);

/// The message of the exception that `action` throws; empty if it throws none.
template <class Error = InputError, class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

void add_quad(Mesh& mesh, const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d);
Mesh box_mesh(const Vec3& low, const Vec3& high, Mesh onto = {});
std::string ascii_stl(const Mesh& mesh);
std::string binary_stl(const Mesh& mesh, const std::string& header = "");

/// A 6 mm ball, a scallop of 0.02 and a tolerance of 0.005 on the Haas, changed by pairs of name and value.
Settings settings_with(const std::vector<std::pair<std::string, std::string>>& changes = {});

/// Runs a job. With CUSP_VERIFY_ALL set, `verify` is then given its program, and must come to the same verdict.
Result planned(const Job& job);

struct FinishResult {
  std::string program;
  Summary summary;
  Part part;
  Toolpath toolpath;
};
FinishResult finished(const std::filesystem::path& file, const Settings& settings = settings_with());

/// The material that a toolpath leaves on a point, from every segment that could be nearest; negative in a gouge.
class Judge {
 public:
  explicit Judge(const Toolpath& toolpath);
  double left_on(const Vec3& point) const;
  /// Checks the promise at random points of a surface, given for u and v from 0 to 1.
  void expect_promise(const std::function<Vec3(double u, double v)>& surface, const Finish& finish) const;

 private:
  double gap(const Vec3& point, const Vec3& centre) const;

  Polyline centres_;
  std::vector<double> marks_{0};  // the path's length up to each
  Cutter cutter_;
};

std::string replaced(std::string text, const std::string& from, const std::string& to);
std::string as_utf16(const std::string& ascii);

struct Outcome {
  int status = 0;
  std::string output;  ///< standard output and error
};
Outcome shell(const std::string& command);

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  double between(double low, double high) { return std::uniform_real_distribution(low, high)(engine_); }
  Vec3 point(double size) { return {between(-size, size), between(-size, size), between(-size, size)}; }

 private:
  std::mt19937 engine_;
};

}  // namespace cusp::test
