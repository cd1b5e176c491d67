#define BOOST_TEST_MODULE polyframe
#include <boost/test/unit_test.hpp>
