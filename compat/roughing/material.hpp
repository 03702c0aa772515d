#pragma once

#include "compat/roughing/field.hpp"
#include "compat/stock/stock.hpp"
#include "operations/roughing/material.hpp"
