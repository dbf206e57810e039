// SPDX-License-Identifier: GPL-2.0-or-later

#include "../model/math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-test-scene.h"

#include "ns3/boolean.h"
#include "ns3/building.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/pointer.h"

using namespace ns3;
using namespace ns3::bdris;
using test::Attributes;
using test::Db;

namespace
{

test::Suite g_suite("bd-ris-data-link");

const Point USER(6, 4, 0);
const Point STATION(-10, 0, 0);
const Point SURFACE(0, 20, 0);

/// One surface and its loss model, by default without the direct path.
struct Link : test::Scene
{
    explicit Link(const Attributes& attributes = {}, bool direct = false)
        : Scene(attributes, {{0, 20, 0}}),
          surface(helper.GetBaseStationPhy()->GetSurfaces()[0]),
          model(helper.GetLossModel())
    {
        model->SetAttribute("DirectPath", BooleanValue(direct));
    }

    double GainDb(const Point& from = USER, const Point& to = STATION) const
    {
        const auto at = [](const Point& point) {
            auto mobility = CreateObject<ConstantPositionMobilityModel>();
            mobility->SetPosition({point.x(), point.y(), point.z()});
            return mobility;
        };
        return model->CalcRxPower(13, at(from), at(to)) - 13;
    }

    void Focus(const Point& from = USER, const Point& to = STATION) const
    {
        surface->Focus(surface->GetArray().pose.DirectionOf(from), to);
    }

    /// \return the gain from the user to the base station at \p time from now, in dB
    double GainDbAfter(Time time) const
    {
        Simulator::Stop(time);
        Simulator::Run();
        return GainDb();
    }

    Ptr<Surface> surface;
    Ptr<SurfacePropagationLossModel> model;
};

Complex
FreeSpace(const Point& a, const Point& b)
{
    const double d = (a - b).norm();
    return std::polar(test::WAVELENGTH / (4 * PI * d), -2 * PI * d / test::WAVELENGTH);
}

double
TwoHopDb(double elements)
{
    return Db(std::norm(elements * FreeSpace(USER, SURFACE) * FreeSpace(SURFACE, STATION)));
}

/// \return where element \p n of a line of 8 is
Point
Element(int n)
{
    return SURFACE + Point((3.5 - n) * test::WAVELENGTH / 2, 0, 0);
}

/// \return the share of the power sent from \p point that a line of 8 can collect
double
Collected(const Point& point)
{
    double share = 0;
    for (int n = 0; n < 8; ++n)
    {
        share += std::norm(FreeSpace(point, Element(n)));
    }
    return std::min(share, 1.0);
}

/// \return the field from \p from to \p to through \p phi on a line of 8, element by element
Complex
Summed(const CMatrix& phi, const Point& from, const Point& to)
{
    Complex field = 0;
    for (int i = 0; i < 64; ++i)
    {
        field +=
            FreeSpace(to, Element(i / 8)) * phi(i / 8, i % 8) * FreeSpace(Element(i % 8), from);
    }
    return field;
}

CMatrix
RandomUnitary(int size, const NormalSource& normal)
{
    return detail::Decompose(detail::ComplexNormal(size, size, normal)).left;
}

BD_RIS_TEST(ASurfaceAcceptsOnlyMatricesThatItsWiringAllows)
{
    const Link link(
        {{"Surface::Columns", "8"}, {"Surface::GroupSize", "4"}, {"Surface::Reciprocal", "true"}});
    const NormalSource normal = test::Normal(50);
    const auto set = [&](const CMatrix& phi) {
        link.surface->SetConfiguration(ScatteringMatrix::FromDense(phi));
    };
    CMatrix phi = CMatrix::Identity(8, 8);
    BD_RIS_EXPECT_REFUSAL(set(1.01 * phi), "not unitary");
    BD_RIS_EXPECT_REFUSAL(set(CMatrix::Identity(4, 4)), "8 elements");
    BD_RIS_EXPECT_REFUSAL(set(RandomUnitary(8, normal)), "GroupSize");
    const CMatrix block = RandomUnitary(4, normal);
    phi.topLeftCorner(4, 4) = block;
    BD_RIS_EXPECT_REFUSAL(set(phi), "symmetric");
    BD_RIS_EXPECT(link.surface->GetConfiguration().ToDense().isIdentity(),
                  "a refusal changes nothing");
    phi.topLeftCorner(4, 4) = detail::Product(block, block.transpose());
    set(phi);
    BD_RIS_EXPECT_NEAR((link.surface->GetConfiguration().ToDense() - phi).norm(), 0, 1e-12, "");
}

BD_RIS_TEST(AnAimedSurfaceGivesTheTwoHopFormulaBothWays)
{
    for (const char* groupSize : {"1", "4", "0"})
    {
        for (const auto& [columns, rows] : {std::pair(64, 1), std::pair(256, 1), std::pair(32, 32)})
        {
            const Link link({{"Surface::Columns", std::to_string(columns)},
                             {"Surface::Rows", std::to_string(rows)},
                             {"Surface::GroupSize", groupSize}});
            link.Focus();
            BD_RIS_EXPECT_NEAR(link.GainDb(),
                               TwoHopDb(columns * rows),
                               0.005,
                               groupSize << ' ' << columns);
            BD_RIS_EXPECT_NEAR(link.GainDb(STATION, USER),
                               TwoHopDb(columns * rows),
                               0.005,
                               groupSize << ' ' << columns);
        }
    }
}

BD_RIS_TEST(AQuantisedBeamServesBothDirections)
{
    for (const char* groupSize : {"1", "4", "8", "0"})
    {
        for (const char* bits : {"2", "6"})
        {
            // Phases of 2 bits lose sinc²(π/4), or 0.91 dB, and a group has more to tune.
            const Link link({{"Surface::GroupSize", groupSize}, {"Surface::Bits", bits}});
            link.Focus();
            BD_RIS_EXPECT_WITHIN(link.GainDb() - TwoHopDb(64), -1, 0.005, groupSize << ' ' << bits);
            BD_RIS_EXPECT_NEAR(link.GainDb(STATION, USER),
                               link.GainDb(),
                               1e-6,
                               groupSize << ' ' << bits);
        }
    }
}

BD_RIS_TEST(ASurfaceIsAddedOnceAndAtTheModelsCarrier)
{
    Link link;
    BD_RIS_EXPECT_REFUSAL(link.model->AddSurface(link.surface), "does not have yet");
    BD_RIS_EXPECT_REFUSAL(link.model->AddSurface(nullptr), "needs a surface");
    link.model->SetMedium(CreateObjectWithAttributes<Medium>("Frequency", DoubleValue(24e9)));
    BD_RIS_EXPECT_REFUSAL(link.GainDb(), "different Frequency");
}

BD_RIS_TEST(TheFieldIsTheCoherentSumAndEachDirectionHasItsOwn)
{
    const Link link({{"Surface::Columns", "8"}}, true);
    const NormalSource normal = test::Normal(51);
    const Point a = SURFACE + Point(0.02, -0.03, 0.01); // close, so that both paths matter
    const Point b = SURFACE + Point(-0.05, -0.04, 0);
    double largest = 0;
    for (int trial = 0; trial < 20; ++trial)
    {
        const CMatrix phi = RandomUnitary(8, normal);
        link.surface->SetConfiguration(ScatteringMatrix::FromDense(phi));
        BD_RIS_EXPECT_NEAR(link.GainDb(a, b),
                           Db(std::norm(FreeSpace(a, b) + Summed(phi, a, b))),
                           1e-8,
                           trial);
        BD_RIS_EXPECT_NEAR(link.GainDb(b, a),
                           Db(std::norm(FreeSpace(a, b) + Summed(phi, b, a))),
                           1e-8,
                           trial);
        largest = std::max(largest, std::abs(link.GainDb(a, b) - link.GainDb(b, a)));
    }
    BD_RIS_EXPECT_WITHIN(largest, 0.1, 100, "a non-reciprocal matrix shows");
}

BD_RIS_TEST(NoConfigurationDeliversMoreThanAPassiveSurfaceCan)
{
    const Link link(Attributes{{"Surface::Columns", "8"}});
    const NormalSource normal = test::Normal(52);
    for (int trial = 0; trial < 300; ++trial)
    {
        const double scale = std::pow(10.0, trial % 6 - 4);
        const auto draw = [&] {
            return Point(SURFACE + scale * Point(normal(), -std::abs(normal()), normal()));
        };
        const Point a = draw();
        const Point b = draw();
        link.Focus(a, b);
        BD_RIS_EXPECT_WITHIN(link.GainDb(a, b),
                             -1000,
                             Db(Collected(a) * Collected(b)) + 1e-6,
                             trial);
        link.surface->SetConfiguration(ScatteringMatrix::FromDense(RandomUnitary(8, normal)));
        BD_RIS_EXPECT_WITHIN(link.GainDb(a, b),
                             -1000,
                             Db(Collected(a) * Collected(b)) + 1e-6,
                             trial);
    }
}

BD_RIS_TEST(NothingIsReflectedFromOrToTheBack)
{
    const Link link;
    const Point behind(6, 36, 0); // the user's mirror image, which has the same steering vector
    link.Focus();
    BD_RIS_EXPECT_NEAR(link.GainDb(behind, STATION), -1000, 0, "");
    BD_RIS_EXPECT_NEAR(link.GainDb(STATION, behind), -1000, 0, "");
}

BD_RIS_TEST(BuildingsAndStockModelsActOnTheLink)
{
    const Link link({{"Medium::Blockage", "true"}, {"Surface::InsertionLoss", "2"}}, true);
    const double friis = Db(std::norm(FreeSpace(USER, STATION)));
    BD_RIS_EXPECT_NEAR(link.GainDb(), friis, 0.001, "in the open");

    auto logDistance = CreateObject<LogDistancePropagationLossModel>();
    logDistance->SetReference(1, 40);
    link.model->SetAttribute("DirectModel", PointerValue(logDistance));
    BD_RIS_EXPECT_NEAR(link.GainDb(),
                       -40 - 3 * Db((USER - STATION).norm()),
                       0.001,
                       "a stock direct path");

    CreateObject<Building>()->SetBoundaries(Box(-3, 0, -5, 5, -1, 5));
    link.Focus();
    BD_RIS_EXPECT_NEAR(link.GainDb(), TwoHopDb(64) - 2, 0.005, "behind a building");

    auto fixed = CreateObject<RandomPropagationLossModel>();
    fixed->SetAttribute("Variable", StringValue("ns3::ConstantRandomVariable[Constant=5]"));
    link.model->SetNext(fixed);
    BD_RIS_EXPECT_NEAR(link.GainDb(), TwoHopDb(64) - 7, 0.005, "chained");
}

BD_RIS_TEST(TheLinkSeesTheConfigurationOfTheInstant)
{
    Link link({{"Medium::BsLink", "far-field"},
               {"Controller::SumShare", "0.2"},
               {"ControlLink::Delay", "3ms"},
               {"Surface::SwitchingTime", "20us"}});
    link.helper.EnableGenie();
    link.Stand({6, 4, 0}, 3);
    link.helper.GetController()->Serve(0);
    const double mirror = link.GainDb();
    // The burst runs from 3 to 4.024 ms and is read at 4.034 ms; the next order takes 3 ms again.
    BD_RIS_EXPECT_NEAR(link.GainDbAfter(MicroSeconds(2990)),
                       mirror,
                       1e-9,
                       "before the first order");
    BD_RIS_EXPECT_NEAR(link.GainDbAfter(MicroSeconds(20)), -1000, 0, "switching");
    BD_RIS_EXPECT_NEAR(link.GainDbAfter(MicroSeconds(90)),
                       TwoHopDb(64) + Db(0.2),
                       0.5,
                       "the pair's sum beam");
    BD_RIS_EXPECT_NEAR(link.GainDbAfter(MicroSeconds(3900)),
                       mirror,
                       1e-9,
                       "the data beam is on its way");
    BD_RIS_EXPECT_NEAR(link.GainDbAfter(MicroSeconds(40)), -1000, 0, "switching");
    BD_RIS_EXPECT_NEAR(link.GainDbAfter(MicroSeconds(20)), TwoHopDb(64), 0.005, "the data beam");
}

BD_RIS_TEST(TheTrackerAimsTheDataBeamAtAWalker)
{
    Link link;
    link.helper.InstallSurface(Vector(15, 20, 0));
    link.Walk({{0, 3, 3, 0}, {6, 9, 5, 0}});
    link.helper.GetController()->Serve(0);
    BD_RIS_EXPECT_NEAR(link.GainDbAfter(MilliSeconds(3010)),
                       TwoHopDb(64),
                       0.5,
                       "the other surface, a mirror, adds a little");
}

/// Serves targets that stand at \p users. \return for each, in how many of 12 periods it gets the
/// power of the two-hop formula through its serving surface
std::vector<int>
CountTurns(Link& link, const std::vector<Point>& users)
{
    const Ptr<Controller> controller = link.helper.GetController();
    std::vector<uint32_t> targets;
    for (const Point& user : users)
    {
        link.Stand(ToVector(user), 40);
        targets.push_back(targets.size());
    }
    controller->ServeAll(targets);
    link.GainDbAfter(MilliSeconds(290));
    std::vector<int> turns(users.size());
    for (int period = 0; period < 12; ++period)
    {
        link.GainDbAfter(MilliSeconds(25));
        for (const uint32_t t : targets)
        {
            if (const auto s = controller->GetServingSurface(t))
            {
                const Point at = link.model->GetSurfaces()[*s]->GetEndpoint().position;
                const Complex field = 64.0 * FreeSpace(users[t], at) * FreeSpace(at, STATION);
                turns[t] += std::abs(link.GainDb(users[t]) - Db(std::norm(field))) < 1 ? 1 : 0;
            }
        }
    }
    return turns;
}

BD_RIS_TEST(UsersGetASurfaceEachOrElseEqualTurns)
{
    const std::vector<Point> users{USER, {1, 8, 0}, {12, 1, 0}};
    for (const std::size_t surfaces : {1, 2})
    {
        for (const std::size_t count : {2, 3})
        {
            Link link;
            if (surfaces == 2)
            {
                link.helper.InstallSurface(Vector(15, 20, 0));
            }
            for (const int turns : CountTurns(link, {users.begin(), users.begin() + count}))
            {
                BD_RIS_EXPECT_NEAR(turns, 12.0 * surfaces / count, 0, surfaces << " for " << count);
            }
        }
    }
}

BD_RIS_TEST(AUserMakesWayForOneThatHasNoOtherSurface)
{
    // The second surface is behind the second user, and is the first one's weaker choice.
    Link link;
    link.helper.InstallSurface(Vector(15, 10, 0));
    BD_RIS_EXPECT(CountTurns(link, {{-2, 2, 0}, {3, 12, 0}}) == std::vector({12, 12}), "");
    BD_RIS_EXPECT(link.helper.GetController()->GetServingSurface(0) == 1U, "");
}

BD_RIS_TEST(AUserThatLeavesOrIsReplacedGivesUpItsTurns)
{
    Link link;
    const Point other(1, 8, 0);
    link.Stand(ToVector(USER), 40);
    link.Stand(ToVector(other), 40);
    link.Stand({12, 1, 0}, 10);
    const Ptr<Controller> controller = link.helper.GetController();
    BD_RIS_EXPECT_REFUSAL(controller->ServeAll({0, 3}), "cannot serve target 3");
    BD_RIS_EXPECT_REFUSAL(controller->ServeAll({0, 1, 0}), "twice");
    controller->ServeAll({2, 0});
    link.GainDbAfter(MilliSeconds(290));
    for (int period = 0; period < 3; ++period)
    {
        BD_RIS_EXPECT_NEAR(link.GainDbAfter(MilliSeconds(25)), TwoHopDb(64), 0.5, period);
    }
    controller->Serve(1);
    for (int period = 0; period < 3; ++period)
    {
        BD_RIS_EXPECT(link.GainDbAfter(MilliSeconds(25)) < TwoHopDb(64) - 10, period);
        BD_RIS_EXPECT(controller->GetServingSurface(1) && !controller->GetServingSurface(0), "");
    }
}

} // namespace
