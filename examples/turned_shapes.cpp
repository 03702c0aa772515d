#include "examples/turned_shapes.hpp"

#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <iomanip>
#include <sstream>

#include "base/vec3.hpp"

namespace cusp::shapes {

TopoDS_Shape bulb(double radius, double neck_radius, double height) {
  return BRepAlgoAPI_Fuse(BRepPrimAPI_MakeSphere(gp_Pnt(0, 0, height), radius).Shape(),
                          BRepPrimAPI_MakeCylinder(neck_radius, height).Shape())
      .Shape();
}

std::string knee_sections() {
  constexpr int kSections = 25, kPoints = 48;
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << "x y z\n" << std::fixed << std::setprecision(4);
  for (int section = 0; section < kSections; ++section) {
    const double z = 48.0 * section / (kSections - 1);
    for (int i = 0; i < kPoints; ++i) {
      const double even = 1.0 * i / (kPoints - 1),
                   share = even + 0.012 * std::sin(kPi * even) * std::sin(17 * even + section);
      const double angle = std::lerp(-105, 105, share) * kDegree;
      // The radius shrinks towards the back of the condyles, as a knee's does.
      const double radius = 27 + 1.2 * std::cos(2 * angle) + 0.8 * angle - 1.5 * std::cos(4 * kPi * z / 48);
      text << 4 + radius * std::cos(angle) << ' ' << -2.5 + radius * std::sin(angle) << ' ' << z << '\n';
    }
  }
  return text.str();
}

}  // namespace cusp::shapes
