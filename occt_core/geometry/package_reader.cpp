#include "geometry/package_reader.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <map>
#include <memory>
#include <pugixml.hpp>
#include <sstream>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace cusp {
namespace {

constexpr std::size_t kMostMegabytes = 1024;  // of XML, once unpacked
constexpr std::size_t kMostSwelling = 100;    // a mesh packs to about a tenth, but repeated text to a thousandth
constexpr std::size_t kFreeMegabytes = 16;    // that may swell by any amount
constexpr int kDeepest = 64;                  // components within components

/// Prefixes are the writer's choice, so names are compared without them.
bool is_named(std::string_view name, std::string_view local) { return name.substr(name.find(':') + 1) == local; }

template <class Visit>
void for_children(const pugi::xml_node& node, std::string_view name, Visit visit) {
  for (const pugi::xml_node& each : node.children()) {
    if (is_named(each.name(), name)) visit(each);
  }
}

pugi::xml_node child(const pugi::xml_node& node, std::string_view name) {
  return node.find_child([&](const pugi::xml_node& each) { return is_named(each.name(), name); });
}

double number_of(std::string_view text, const char* what) {
  const std::optional<double> number = to_number(trim(text));
  if (!number) throw InputError(fmt::format("{} has '{}' where a number should be", what, excerpt(text)));
  return *number;
}

/// The images of the three axes, and of the origin.
struct Transform {
  std::array<Vec3, 4> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {}}};

  Vec3 direction(const Vec3& d) const { return d.x * rows[0] + d.y * rows[1] + d.z * rows[2]; }
  Vec3 point(const Vec3& p) const { return direction(p) + rows[3]; }
  Transform after(const Transform& first) const {
    return {{direction(first.rows[0]), direction(first.rows[1]), direction(first.rows[2]), point(first.rows[3])}};
  }
  bool mirrors() const { return dot(rows[0], cross(rows[1], rows[2])) < 0; }
};

Transform transform_of(const pugi::xml_node& node) {
  Transform transform;
  std::istringstream words(node.attribute("transform").value());
  int count = 0;
  for (std::string word; words >> word; ++count) {
    if (count < 12) transform.rows[count / 3][count % 3] = number_of(word, "a transform");
  }
  if (count != 0 && count != 12) throw InputError(fmt::format("a transform has {} numbers, not 12", count));
  return transform;
}

Mesh mesh_of(const pugi::xml_node& node) {
  Mesh mesh;
  for_children(child(node, "vertices"), "vertex", [&](const pugi::xml_node& vertex) {
    const auto at = [&](const char* name) { return number_of(vertex.attribute(name).value(), "a vertex"); };
    mesh.points.push_back({at("x"), at("y"), at("z")});
  });
  for_children(child(node, "triangles"), "triangle", [&](const pugi::xml_node& triangle) {
    const auto at = [&](const char* name) {
      const double index = number_of(triangle.attribute(name).value(), "a triangle");
      if (index < 0 || index >= static_cast<double>(mesh.points.size()) || index != std::floor(index))
        throw InputError(fmt::format("a triangle names vertex {:g}, of {}", index, mesh.points.size()));
      return static_cast<int>(index);
    };
    mesh.triangles.push_back({at("v1"), at("v2"), at("v3")});
  });
  return mesh;
}

class Package {
 public:
  explicit Package(const std::string& bytes) : packed_(bytes.size()) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    archive_.reset(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
    if (archive_) return;
    zip_source_free(source);
    throw InputError("it is truncated, or not a 3MF file: it is no ZIP archive");
  }

  Mesh build() {
    std::string root;
    for_children(document("_rels/.rels").document_element(), "Relationship", [&](const pugi::xml_node& link) {
      if (std::string_view(link.attribute("Type").value()).ends_with("/3dmodel"))
        root = link.attribute("Target").value();
    });
    if (root.empty()) throw InputError("it names no 3D model");
    Object whole;
    for_children(child(model(root).root, "build"), "item", [&](const pugi::xml_node& item) {
      if (item.attribute("printable").as_bool(true)) add_component(whole, item, root, 0);
    });
    // Scaling last converts the translations too.
    const double unit = model(root).unit;
    Mesh mesh;
    add_to(mesh, whole, {{{{unit, 0, 0}, {0, unit, 0}, {0, 0, unit}, {}}}});
    if (mesh.triangles.empty()) throw InputError("its build has no triangles");
    return mesh;
  }

 private:
  struct Object {
    Mesh mesh;
    std::vector<std::pair<const Object*, Transform>> components;
    std::size_t size = 1;  // triangles and objects, once every copy is made
    int depth = 0;
    bool is_read = false;
  };
  struct ModelPart {
    pugi::xml_node root;
    double unit = 1;
    std::map<unsigned, pugi::xml_node> objects;
  };

  const pugi::xml_document& document(std::string name) {
    if (name.starts_with('/')) name.erase(0, 1);
    zip_stat_t entry;
    if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0)
      throw InputError(fmt::format("it has no part called '{}'", excerpt(name)));
    if (entry.size > (kMostMegabytes << 20) - unpacked_)
      throw InputError(fmt::format("it unpacks to over the limit of {} MB", kMostMegabytes));
    if ((unpacked_ += entry.size) > std::max(kFreeMegabytes << 20, kMostSwelling * packed_))
      throw InputError(fmt::format("it unpacks to over the limit of {} times its size", kMostSwelling));
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                                 zip_fclose);
    std::string text(entry.size, '\0');
    char more = 0;  // reading past the end makes the library test the checksum
    if (!file || zip_fread(file.get(), text.data(), text.size()) != std::ssize(text) ||
        zip_fread(file.get(), &more, 1) != 0)
      throw InputError(fmt::format("its part '{}' is damaged or encrypted", excerpt(name)));
    pugi::xml_document& parsed = *documents_.emplace_back(std::make_unique<pugi::xml_document>());
    if (const pugi::xml_parse_result result = parsed.load_buffer(text.data(), text.size()); !result)
      throw InputError(fmt::format("its part '{}' is not XML: {}", excerpt(name), result.description()));
    return parsed;
  }

  const ModelPart& model(const std::string& name) {
    static const std::map<std::string_view, double> units{{"micron", 0.001}, {"millimeter", 1},    {"centimeter", 10},
                                                          {"inch", kInch},   {"foot", 12 * kInch}, {"meter", 1000}};
    if (const auto known = models_.find(name); known != models_.end()) return known->second;
    ModelPart part{document(name).document_element(), 1, {}};
    const std::string_view unit = part.root.attribute("unit").as_string("millimeter");
    if (!units.contains(unit)) throw InputError(fmt::format("its unit, '{}', is unknown", excerpt(unit)));
    part.unit = units.at(unit);
    std::istringstream required(part.root.attribute("requiredextensions").value());
    for (std::string prefix; required >> prefix;) {
      const std::string_view space = part.root.attribute(("xmlns:" + prefix).c_str()).value();
      if (space.find("/production/") == space.npos && space.find("/material/") == space.npos)
        throw InputError(
            fmt::format("it requires the extension '{}', which is not supported", printable(space.substr(0, 120))));
    }
    for_children(child(part.root, "resources"), "object",
                 [&](const pugi::xml_node& object) { part.objects[object.attribute("id").as_uint()] = object; });
    return models_[name] = std::move(part);
  }

  /// Counts what the copies will amount to before any is made.
  void add_component(Object& owner, const pugi::xml_node& link, const std::string& home, int depth) {
    const std::string path =
        link.find_attribute([](const pugi::xml_attribute& each) { return is_named(each.name(), "path"); })
            .as_string(home.c_str());
    const unsigned id = link.attribute("objectid").as_uint();
    const auto [entry, is_new] = objects_.try_emplace({path, id});
    Object& object = entry->second;
    if (!is_new && !object.is_read) throw InputError(fmt::format("object {} contains itself", id));
    if (depth + object.depth > kDeepest) throw InputError(fmt::format("its components nest over {} deep", kDeepest));
    if (is_new) {
      const auto node = model(path).objects.find(id);
      if (node == model(path).objects.end()) throw InputError(fmt::format("it has no object {}", id));
      if (std::string_view(node->second.attribute("type").value()) != "other")
        object.mesh = mesh_of(child(node->second, "mesh"));
      object.size += object.mesh.triangles.size();
      for_children(child(node->second, "components"), "component",
                   [&](const pugi::xml_node& inner) { add_component(object, inner, path, depth + 1); });
      object.is_read = true;
    }
    owner.components.emplace_back(&object, transform_of(link));
    owner.depth = std::max(owner.depth, object.depth + 1);
    if ((owner.size += object.size) > kMostTriangles)
      throw InputError(fmt::format("it is over the limit of {} triangles and components", kMostTriangles));
  }

  static void add_to(Mesh& mesh, const Object& object, const Transform& transform) {
    for (std::size_t i = 0; i < object.mesh.triangles.size(); ++i) {
      Triangle corners = object.mesh.corners(i);
      for (Vec3& corner : corners) {
        if (!is_finite(corner = transform.point(corner))) throw InputError("its transforms overflow");
      }
      if (transform.mirrors()) std::swap(corners[1], corners[2]);
      mesh.add(corners);
    }
    for (const auto& [inner, own] : object.components) add_to(mesh, *inner, transform.after(own));
  }

  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
  std::size_t packed_, unpacked_ = 0;
  std::vector<std::unique_ptr<pugi::xml_document>> documents_;
  std::map<std::string, ModelPart> models_;
  std::map<std::pair<std::string, unsigned>, Object> objects_;
};

}  // namespace

Mesh parse_3mf(const std::string& bytes) { return Package(bytes).build(); }

}  // namespace cusp
