// The settings of printing.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cusp {

struct Setting;

struct PrintSettings {
  std::string layers, layer_height, material, infill_pattern, cylinder_fill, seam, core, position;
  double cusp = 0, infill = 0, top_skin = 0, bottom_skin = 0, overhang = 0, longest_bridge = 0, support_gap = 0;
  double brim = 0, print_speed = 0, first_layer_speed = 0, curved_speed = 0, travel_speed = 0, z_hop = 0;
  double layer_time = 0, flow = 0, resolution = 0, shell = 0, sphere_height = 0;
  std::optional<double> first_layer, curved_height, nozzle, line_width, nozzle_temperature, bed_temperature, fan;
  std::optional<double> flow_limit, retraction, core_diameter, mandrel_diameter, mandrel_height;
  std::vector<double> move, rotate, core_axis;
  int walls = 0, skirt = 0, raft = 0, extruder = 0;
  bool supports = false;
};

/// Their rows of the settings table.
std::vector<Setting> print_settings();

}  // namespace cusp
