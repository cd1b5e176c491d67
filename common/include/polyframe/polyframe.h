#pragma once

#include "polyframe/file.h"
#include "polyframe/write.h"
