// The shaders and their plans, together with the CPU filters. For the shaders alone, include shader_plans.hpp.
#pragma once

#include "shader_plans.hpp"
#include "upres.hpp"
