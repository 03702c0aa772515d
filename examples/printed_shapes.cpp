#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <GC_MakeArcOfCircle.hxx>

#include "examples/shapes.hpp"

namespace cusp::shapes {
namespace {

TopoDS_Shape spun(const TopoDS_Shape& shape, const gp_Ax1& axis, double degrees) {
  gp_Trsf turn;
  turn.SetRotation(axis, degrees * M_PI / 180);
  return BRepBuilderAPI_Transform(shape, turn, true).Shape();
}

/// A solid about Z, whose side is an arc through three points of radius and height.
TopoDS_Shape barrel(const gp_Pnt& foot, const gp_Pnt& waist, const gp_Pnt& rim) {
  BRepBuilderAPI_MakeWire outline(BRepBuilderAPI_MakeEdge(GC_MakeArcOfCircle(foot, waist, rim).Value()).Edge());
  outline.Add(BRepBuilderAPI_MakePolygon(rim, gp_Pnt(0, 0, rim.Z()), gp_Pnt(0, 0, foot.Z()), foot).Wire());
  return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(outline.Wire()).Face(), gp::OZ()).Shape();
}

}  // namespace

TopoDS_Shape mug() {
  const TopoDS_Shape handle = BRepPrimAPI_MakeTorus(gp_Ax2(gp_Pnt(-40, 0, 62), gp::DY(), gp::DX()), 28, 6).Shape();
  const TopoDS_Shape body = BRepAlgoAPI_Fuse(barrel({32, 0, 0}, {42, 0, 60}, {40, 0, 120}), handle).Shape();
  return BRepAlgoAPI_Cut(body, barrel({29, 0, 5}, {38, 0, 60}, {35.8, 0, 122})).Shape();
}

TopoDS_Shape rotor() {
  const TopoDS_Shape blade = spun(BRepPrimAPI_MakeBox(gp_Pnt(0, -9, -1.25), 35, 18, 2.5).Shape(), gp::OX(), 30);
  gp_Trsf rise;
  rise.SetTranslation(gp_Vec(0, 0, 20));
  TopoDS_Shape whole = BRepPrimAPI_MakeCylinder(12, 36).Shape();
  for (int i = 0; i < 5; ++i)
    whole = BRepAlgoAPI_Fuse(whole, spun(BRepBuilderAPI_Transform(blade, rise, true).Shape(), gp::OZ(), 36 + 72 * i))
                .Shape();
  return whole;
}

TopoDS_Shape knob() {
  const TopoDS_Shape arm = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(0, 0, 21), gp::DX()), 6, 26).Shape();
  const TopoDS_Shape end = BRepPrimAPI_MakeSphere(gp_Ax2(gp_Pnt(26, 0, 21), gp::DX()), 6, 0, M_PI / 2).Shape();
  const TopoDS_Shape lobe = BRepAlgoAPI_Fuse(arm, end).Shape();
  TopoDS_Shape whole = BRepPrimAPI_MakeCylinder(15, 30).Shape();
  for (int i = 0; i < 5; ++i) whole = BRepAlgoAPI_Fuse(whole, spun(lobe, gp::OZ(), 36 + 72 * i)).Shape();
  return whole;
}

}  // namespace cusp::shapes
