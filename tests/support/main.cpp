#define BOOST_TEST_MODULE polyframe
#ifdef _WIN32 // Debian has no build of the library for it.
#include <boost/test/included/unit_test.hpp>
#else
#include <boost/test/unit_test.hpp>
#endif
