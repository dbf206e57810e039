// SPDX-License-Identifier: GPL-2.0-or-later

// Holds the module to release 1: its interface still compiles, and its parts give the same figures.

#include "bd-ris-release-api.h"
#include "bd-ris-release-scenes.h"

#include <fstream>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

test::Suite g_suite("bd-ris-release");

BD_RIS_TEST(TracksInAngleAndRoundRobinGiveTheFiguresOfRelease1)
{
    // A change in the last bit of G can turn its singular vectors' phase, and with it the noise in
    // every later burst. So the runs agree as two seeds would, within about four standard errors.
    const std::array tolerances{0.03, 0.15, 0.05, 0.02, 0.15, 0.15};
    std::ifstream file(test::SourcePath("test/data/release-1-runs.csv"));
    std::string line;
    std::getline(file, line);
    for (auto [name, attributes] : test::RELEASE_SCENES)
    {
        attributes.emplace_back("Controller::Tracker", "ns3::bdris::AngleTracker");
        attributes.emplace_back("Controller::Scheduler", "ns3::bdris::RoundRobinScheduler");
        const std::vector<double> figures = test::RunReleaseScene(attributes);
        std::getline(file, line, ',');
        NS_TEST_ASSERT_MSG_EQ(line, name, "the scene");
        for (std::size_t i = 0; i < tolerances.size(); ++i)
        {
            std::getline(file, line, i + 1 < tolerances.size() ? ',' : '\n');
            BD_RIS_EXPECT_NEAR(figures[i] / std::stod(line),
                               1,
                               tolerances[i],
                               name << ", figure " << i);
        }
    }
}

} // namespace
