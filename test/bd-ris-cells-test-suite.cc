// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-geometry.h"
#include "ns3/boolean.h"
#include "ns3/building.h"
#include "ns3/double.h"

#include <map>
#include <set>

using namespace ns3;
using namespace ns3::bdris;
using namespace ns3::bdris::test;

namespace
{

Suite g_suite("bd-ris-cells");

using Tuple = std::tuple<double, uint32_t, uint32_t>;

/// The sites of a row: surfaces 15 m apart along y = 20, and a station 10 m in from each end.
class Row : public Scene
{
  public:
    explicit Row(const Attributes& attributes = {}, int surfaces = 7)
        : Scene(attributes, {}, {10, 0, 0})
    {
        helper.InstallBaseStation(Vector(15 * surfaces - 25, 0, 0));
        for (int s = 0; s < surfaces; ++s)
        {
            helper.InstallSurface(Vector(15 * s, 20, 0));
        }
        helper.AssignStreams(0);
        helper.GetNetwork()->TraceConnectWithoutContext("HandOver", MakeCallback(&Row::Note, this));
    }

    /// \return the longest time between two fixes of one target, in s
    double GetLongestGap() const
    {
        std::map<std::string, double> last;
        double longest = 0;
        for (const BurstRecord& record : records)
        {
            if (std::isfinite(record.error))
            {
                double& before = last.emplace(record.target, record.time).first->second;
                longest = std::max(longest, record.time - std::exchange(before, record.time));
            }
        }
        return longest;
    }

    std::vector<Tuple> handOvers; ///< The time of each, and its two stations.

  private:
    void Note(uint32_t /*target*/, uint32_t from, uint32_t to)
    {
        handOvers.emplace_back(Simulator::Now().GetSeconds(), from, to);
    }
};

/// Keeps what a trace source gives.
template <typename Value>
struct Log
{
    void Keep(const Value& value)
    {
        values.emplace_back(Simulator::Now(), value);
    }

    void Watch(const Ptr<Object>& object, const std::string& source)
    {
        object->TraceConnectWithoutContext(source, MakeCallback(&Log::Keep, this));
    }

    std::vector<std::pair<Time, Value>> values;
};

/// Works out two stations' samples by asking each surface for its Φ several times in each pilot.
class Probe
{
  public:
    static constexpr int STEPS = 4; ///< In a pilot.

    Probe(const LocalizationHelper& helper,
          std::vector<Point> targets,
          std::vector<Time> starts,
          int pilots,
          int codes)
        : m_helper(helper),
          m_targets(std::move(targets)),
          m_starts(std::move(starts)),
          m_pilots(pilots),
          m_codes(codes)
    {
        for (uint32_t cell = 0; cell < 2; ++cell)
        {
            samples.push_back(CMatrix::Zero(8, pilots));
            for (int step = 0; step < pilots * STEPS; ++step)
            {
                Simulator::Schedule(m_starts[cell] + NanoSeconds(500 + 1000 * step),
                                    &Probe::Look,
                                    this,
                                    cell,
                                    step / STEPS);
            }
        }
    }

    std::vector<CMatrix> samples; ///< For each station.

  private:
    /// \return what the target of \p cell sends now, as a share of its amplitude
    Complex GetSymbol(uint32_t cell) const
    {
        const double pilot = std::floor((Simulator::Now() - m_starts[cell]).GetSeconds() / 4e-6);
        return std::polar(pilot >= 0 && pilot < m_pilots ? 1.0 : 0.0,
                          2 * PI * (cell % m_codes) * pilot / m_codes);
    }

    void Look(uint32_t cell, int pilot)
    {
        const PlacedArray station = m_helper.GetStation(cell).phy->GetArray();
        for (uint32_t sender = 0; sender < 2; ++sender)
        {
            const Point& target = m_targets[sender];
            const auto arrive = [&](const PlacedArray& array, bool curved) -> CVector {
                Direction direction = array.pose.DirectionOf(target);
                direction[CURVATURE] *= curved ? 1 : 0;
                return HopGain((target - array.pose.position).norm(), WAVELENGTH) *
                       array.geometry.Steer(direction);
            };
            CVector field = 0.1 * arrive(station, true);
            for (const Ptr<Surface>& surface : m_helper.GetSurfaces())
            {
                const PlacedArray array = surface->GetArray();
                field += SphericalChannel(array, station) * surface->Reflect(arrive(array, false));
            }
            samples[cell].col(pilot) += std::sqrt(0.1) * GetSymbol(sender) *
                                        std::conj(GetSymbol(cell)) / double{STEPS} * field;
        }
    }

    const LocalizationHelper& m_helper;
    std::vector<Point> m_targets;
    std::vector<Time> m_starts;
    int m_pilots;
    int m_codes;
};

BD_RIS_TEST(EveryStationHearsTheOnePhiThatEachSurfaceHas)
{
    // The second burst begins a whole number of quarter pilots after the first. Each cell has a
    // surface of its own, and both order the one in the middle.
    for (const auto& [lag, codes, groupSize] :
         {std::tuple{0, 1, 0}, {0, 2, 4}, {82, 1, 1}, {151, 2, 0}})
    {
        Scene scene(Attributes{{"Controller::Scheduler", "ns3::bdris::OffsetScheduler"},
                               {"OffsetScheduler::Offset", std::to_string(lag / 25e3)},
                               {"CellScheduler::Codes", std::to_string(codes)},
                               {"Controller::Pilots", "64"},
                               {"Surface::Columns", "16"},
                               {"Surface::GroupSize", std::to_string(groupSize)},
                               {"Medium::DirectPath", "0.01"},
                               {"BaseStationPhy::Reach", "30"},
                               {"BaseStationPhy::Noise", "-200"},
                               {"BaseStationPhy::DrawSamples", "true"}},
                    {{0, 20, 0}, {20, 20, 0}, {40, 20, 0}},
                    {5, 0, 0});
        scene.helper.InstallBaseStation(Vector(35, 0, 0));
        scene.Stand({6, 8, 0}, 1);
        scene.Stand({33, 11, 0}, 1);
        std::array<Log<CMatrix>, 2> heard;
        for (uint32_t cell = 0; cell < 2; ++cell)
        {
            heard[cell].Watch(scene.helper.GetStation(cell).phy, "Samples");
        }
        Probe probe(scene.helper, {{6, 8, 0}, {33, 11, 0}}, {Time(), MicroSeconds(lag)}, 64, codes);
        scene.Run();
        for (uint32_t cell = 0; cell < 2; ++cell)
        {
            const CMatrix gap = heard[cell].values.at(0).second - probe.samples[cell];
            const double oneSurface = std::sqrt(0.1 * 16) * std::pow(WAVELENGTH / (4 * PI * 25), 2);
            BD_RIS_EXPECT_WITHIN(gap.cwiseAbs().maxCoeff() / oneSurface,
                                 0,
                                 0.01,
                                 "cell " << cell << ", lag " << lag);
        }
    }
}

BD_RIS_TEST(WhatLeaksIsTheSameWhetherOrNotTheSamplesAreDrawn)
{
    for (const auto& [lag, codes, switching] :
         {std::tuple{0, "1", "0us"}, {0, "2", "0us"}, {0, "2", "5us"}, {333, "3", "2us"}})
    {
        std::vector<double> leaks;
        for (const char* draw : {"false", "true"})
        {
            Row row(Attributes{{"Controller::Scheduler", "ns3::bdris::OffsetScheduler"},
                               {"OffsetScheduler::Offset", std::to_string(lag / 25e3)},
                               {"CellScheduler::Codes", codes},
                               {"Surface::SwitchingTime", switching},
                               {"Medium::DirectPath", "0.01"},
                               {"BaseStationPhy::Reach", "30"},
                               {"BaseStationPhy::DrawSamples", draw}});
            row.helper.EnableGenie();
            row.Stand({12, 7, 0}, 1);
            row.Stand({75, 9, 0}, 1);
            row.Run();
            leaks.push_back(row.records.at(0).interferenceDb);
            leaks.push_back(row.records.at(1).interferenceDb);
        }
        BD_RIS_EXPECT_NEAR(leaks[0], leaks[2], 1e-3, lag << " " << codes << " " << switching);
        BD_RIS_EXPECT_NEAR(leaks[1], leaks[3], 1e-3, lag << " " << codes << " " << switching);
    }
}

BD_RIS_TEST(ANeighboursHarmFollowsFromItsReceivedPower)
{
    // Another network's target stands behind ours, as the first surface sees it, and sends at the
    // same time on the same code. That surface's beam then favours both alike, so their outputs
    // differ by their distances alone. Its direct path is far stronger, but the codes reject it.
    const Point own(6, 5, 0);
    const Point surface(0, 20, 0);
    double worst = HUGE_VAL;
    for (const double distance : {100, 300, 1000})
    {
        Scene scene(
            Attributes{{"BaseStationPhy::Interference", "true"}, {"Medium::DirectPath", "0.01"}});
        scene.helper.EnableGenie();
        scene.Stand(ToVector(own), 40);
        const Point other = surface + distance * (own - surface).normalized();
        LocalizationHelper neighbour;
        neighbour.SetChannel(scene.helper.GetBaseStationPhy()->GetChannel());
        neighbour.InstallBaseStation(ToVector(other + Point(-15, -5, 0)));
        neighbour.InstallSurface(ToVector(other + Point(-5, 15, 0)));
        neighbour.InstallSurface(ToVector(other + Point(10, 15, 0)));
        neighbour.InstallTargets(std::vector{Trajectory{
            "n",
            {{Time(), other.x(), other.y(), 0}, {Seconds(0.99), other.x(), other.y(), 0}}}});
        Log<PathTruth> truths;
        truths.Watch(scene.helper.GetBaseStationPhy(), "Truth");
        const Summary& summary = scene.Run();

        const PathTruth& truth = truths.values.at(20).second;
        const double expected = (own - surface).squaredNorm() / (distance * distance);
        BD_RIS_EXPECT_NEAR(Db(truth.interference / truth.snr),
                           Db(expected),
                           0.01,
                           distance << " m");
        const double logged = scene.records.at(10).interferenceDb;
        BD_RIS_EXPECT(logged >= Db(truth.interference) - 1e-9 && logged < worst, logged << " dB");
        worst = logged;
        BD_RIS_EXPECT(summary.GetFixShare() == 1, summary.GetFixShare());
        BD_RIS_EXPECT(distance < 1000 || neighbour.GetSummary().GetFixShare() > 0.9,
                      "the neighbour");
    }
}

BD_RIS_TEST(ATargetIsHandedOverOnceWithItsTrack)
{
    for (const Attributes& attributes :
         {Attributes{{"BaseStationPhy::Interference", "true"}, {"Medium::DirectPath", "0.01"}},
          Attributes{{"ControlLink::Delay", "3ms"}, {"BaseStationPhy::Reach", "45"}},
          Attributes{{"CellNetwork::Pooling", "true"}, {"ControlLink::Delay", "1ms"}}})
    {
        Row row(attributes);
        row.Walk({{0, 36, 6, 0}, {3, 56, 6, 0}});
        const Summary& summary = row.Run();
        const std::string& label = attributes[0].first;
        BD_RIS_EXPECT(row.handOvers.size() == 1 && summary.GetHandOvers() == 1, label);
        const auto [time, from, to] = row.handOvers.at(0);
        BD_RIS_EXPECT(from == 0 && to == 1, label);
        BD_RIS_EXPECT_WITHIN(36 + 20 * time / 3, 45, 56, label << ": past the middle");
        BD_RIS_EXPECT_WITHIN(row.GetLongestGap(), 0, 0.051, label);
        BD_RIS_EXPECT_WITHIN(summary.GetErrorOverBound(), 0.8, 1.25, label);
        for (const BurstRecord& record : row.records)
        {
            BD_RIS_EXPECT(record.station == (record.time < time ? 0 : 1),
                          label << " " << record.time);
            BD_RIS_EXPECT(!record.handedOver || std::isfinite(record.error), label << ": no sweep");
        }
    }
}

BD_RIS_TEST(HysteresisKeepsATargetOnTheBorderInItsCell)
{
    std::vector<std::size_t> counts;
    for (const char* hysteresis : {"0", "2"})
    {
        Row row(Attributes{{"CellNetwork::Hysteresis", hysteresis},
                           {"CellNetwork::ReviewInterval", "0s"}},
                5);
        row.Stand({30, 8, 0}, 40);
        row.Run();
        counts.push_back(row.handOvers.size());
        BD_RIS_EXPECT_WITHIN(row.GetLongestGap(), 0, 0.051, hysteresis << " dB");
    }
    BD_RIS_EXPECT(counts[0] > 2 && counts[1] == 0, counts[0] << " and " << counts[1]);
}

BD_RIS_TEST(AHandOverThatIsLostIsOfferedAgain)
{
    struct Forgetful : public ControlLink
    {
        uint64_t Tell(Ptr<Transport> peer, Report report) override
        {
            return ++sent <= 3 ? 0 : ControlLink::Tell(peer, std::move(report));
        }

        int sent = 0;
    };

    Simulator::Destroy();
    LocalizationHelper helper;
    for (const double x : {10, 80})
    {
        helper.GetStation(helper.GetStationCount())
            .controller->SetTransport(CreateObject<Forgetful>());
        helper.InstallBaseStation(Vector(x, 0, 0));
    }
    for (const double x : {0, 15, 30, 45, 60, 75, 90})
    {
        helper.InstallSurface(Vector(x, 20, 0));
    }
    helper.InstallTargets(
        std::vector{Trajectory{"t", {{Time(), 36, 6, 0}, {Seconds(3), 56, 6, 0}}}});
    Simulator::Run();
    // Three offers are lost, and then the answers to the next three.
    const auto first = DynamicCast<Forgetful>(helper.GetController()->GetTransport());
    BD_RIS_EXPECT(first->sent == 7 && helper.GetSummary().GetHandOvers() == 1, first->sent);
    BD_RIS_EXPECT_WITHIN(helper.GetSummary().GetFixShare(), 0.95, 1, "");
    BD_RIS_EXPECT_WITHIN(static_cast<double>(helper.GetSummary().GetBursts()),
                         119,
                         122,
                         "one for each period");
}

BD_RIS_TEST(CoordinatedCellsShareASlotOnlyOnCodesOfTheirOwn)
{
    // With a Reach of 30 m the two cells have no surface in common.
    for (const auto& [reach, codes, together] :
         {std::tuple{"0", "2", false}, {"30", "1", false}, {"30", "2", true}})
    {
        Row row(Attributes{{"BaseStationPhy::Reach", reach},
                           {"CellScheduler::Codes", codes},
                           {"BaseStationPhy::DrawSamples", "true"},
                           {"Medium::DirectPath", "1"}});
        for (const double x : {5, 12, 20, 72, 85})
        {
            row.Stand({x, 7, 0}, 8);
        }
        row.Run();
        std::set<double> starts;
        for (const BurstRecord& record : row.records)
        {
            starts.insert(record.time);
            // No cell code rejects the own pilots that come through the other cell's surfaces.
            BD_RIS_EXPECT(!(record.interferenceDb > (together ? 10 : -100)),
                          record.interferenceDb << " dB");
            BD_RIS_EXPECT(record.time < 0.15 || std::isfinite(record.error), reach << " " << codes);
        }
        BD_RIS_EXPECT(row.records.size() == 40 && starts.size() == (together ? 24 : 40),
                      starts.size());
    }
}

BD_RIS_TEST(AFurtherStationJoinsTheChannelWhenSomethingNeedsIt)
{
    Row row({}, 4);
    row.Stand({42, 7, 0}, 4);
    Log<PilotSignalParameters> arrivals;
    Simulator::Schedule(MilliSeconds(40),
                        &Log<PilotSignalParameters>::Watch,
                        &arrivals,
                        Ptr<Object>(row.helper.GetStation(1).phy),
                        std::string("RxBegin"));
    row.Run();
    BD_RIS_EXPECT(arrivals.values.size() == 2, arrivals.values.size());
}

BD_RIS_TEST(OverloadedCellsGetTheAirInTurn)
{
    Row row(Attributes{{"Controller::Period", "2.1ms"}}, 4);
    for (const double x : {2, 5, 8, 37, 40, 43})
    {
        row.Stand({x, 7, 0}, 2);
    }
    row.Run();
    std::array<double, 2> bursts{};
    for (std::size_t i = 0; i < row.records.size(); ++i)
    {
        ++bursts.at(row.records[i].station);
        BD_RIS_EXPECT(i == 0 || row.records[i].time - row.records[i - 1].time > 1.03e-3, "overlap");
    }
    BD_RIS_EXPECT(bursts[0] > 15 && std::abs(bursts[0] - bursts[1]) <= 1,
                  bursts[0] << " " << bursts[1]);
}

BD_RIS_TEST(PoolingAimsEachSurfaceAtTheStationThatHearsItBest)
{
    // The limit of a surface's SNR falls with the square of its distance from the station.
    std::vector<BurstRecord> last;
    for (const char* pooling : {"false", "true"})
    {
        Row row(Attributes{{"CellNetwork::Pooling", pooling}, {"Controller::SumShare", "0.2"}}, 4);
        row.helper.EnableGenie();
        row.Stand({6, 6, 0}, 60);
        row.Run();
        last.push_back(row.records.back());
        BD_RIS_EXPECT_WITHIN(row.Efficiency(3), 0.6, 1.5, "pooling " << pooling);
    }
    for (std::size_t s = 0; s < 4; ++s)
    {
        const double x = 15.0 * static_cast<double>(s);
        const double gain =
            std::max(0.0, Db((400 + (x - 10) * (x - 10)) / (400 + (x - 35) * (x - 35))));
        BD_RIS_EXPECT_NEAR(last[1].surfaces[s].snrDb - last[0].surfaces[s].snrDb, gain, 0.3, s);
    }
    BD_RIS_EXPECT(last[1].peb < last[0].peb && last[1].station == 0, last[1].peb);
}

BD_RIS_TEST(ATargetThatTurnsACornerUnseenFindsItsNewCell)
{
    Row row(Attributes{{"Medium::Blockage", "true"},
                       {"CellNetwork::MaxSilence", "0.2s"},
                       {"BaseStationPhy::Reach", "40"}});
    CreateObject<Building>()->SetBoundaries(Box(44, 46, -10, 19, -1, 10));
    row.Walk({{0, 12, 6, 0}, {0.3, 12, 6, 0}, {0.3 + 1e-9, 78, 6, 0}, {1.2, 78, 6, 0}});
    row.Run();
    BD_RIS_EXPECT(row.handOvers.size() == 1, row.handOvers.size());
    BD_RIS_EXPECT(row.Between(0.8, 2).GetShareWithin(0.1) == 1, row.Between(0.8, 2).GetFixShare());
    BD_RIS_EXPECT(row.records.back().surfaces.front().number == 4U, "surfaces keep their numbers");
}

BD_RIS_TEST(ATargetThatReturnsIsServedByTheCellThatItIsIn)
{
    Row row;
    const Trajectory away{"t",
                          {{Time(), 12, 6, 0},
                           {Seconds(0.2), 12, 6, 0},
                           {Seconds(2), 78, 6, 0},
                           {Seconds(2.2), 78, 6, 0}},
                          Seconds(1)};
    row.helper.InstallTargets(std::vector{away});
    row.Run();
    BD_RIS_EXPECT(row.Between(0.21, 1.99).GetBursts() == 0, "while it is away");
    BD_RIS_EXPECT(row.records.back().station == 1 && row.records.back().error < 0.1, "back");
    BD_RIS_EXPECT(row.handOvers.empty() && row.helper.GetSummary().GetHandOvers() == 0,
                  "no hand-over");
}

BD_RIS_TEST(ManyBuildingsBlockAsFewDo)
{
    Scene scene(Attributes{{"Medium::Blockage", "true"}, {"Medium::BlockageLoss", "30"}});
    const auto normal = Normal(7);
    std::vector<Ptr<Building>> buildings;
    for (int i = 0; i < 40; ++i)
    {
        const double x = 30 * normal();
        const double y = 30 * normal();
        buildings.push_back(CreateObject<Building>());
        buildings.back()->SetBoundaries(Box(x, x + 4, y, y + 6, 0, 5));
    }
    int blocked = 0;
    for (int i = 0; i < 300; ++i)
    {
        const Vector a{30 * normal(), 30 * normal(), 2};
        const Vector b{30 * normal(), 30 * normal(), 4 + 3 * normal()};
        const bool expected =
            std::any_of(buildings.begin(), buildings.end(), [&](const auto& building) {
                return building->IsIntersect(a, b) &&
                       !(building->IsInside(a) && building->IsInside(b));
            });
        blocked += expected ? 1 : 0;
        BD_RIS_EXPECT(scene.helper.GetMedium()->IsBlocked(ToPoint(a), ToPoint(b)) == expected, i);
        buildings[i % 40]->SetBoundaries(Box(a.y, a.y + 4, b.x, b.x + 6, 0, 5));
    }
    BD_RIS_EXPECT(blocked > 50 && blocked < 280, blocked);
}

BD_RIS_TEST(WhatSeveralCellsCannotDoIsRefusedByName)
{
    const std::vector<std::pair<Attributes, std::string>> cases{
        {Attributes{{"BaseStationPhy::Bandwidth", "1e8"}, {"CellNetwork::Pooling", "true"}},
         "Pooling"},
        {Attributes{{"BaseStationPhy::Bandwidth", "1e8"}, {"CellScheduler::Codes", "2"}}, "Codes"},
        {Attributes{{"BaseStationPhy::Bandwidth", "1e8"},
                    {"Controller::Scheduler", "ns3::bdris::OffsetScheduler"}},
         "Scheduler"},
        {Attributes{{"Calibration::Reference", "front"}}, "Reference"},
        {Attributes{{"BaseStationPhy::Reach", "5"}}, "station 0: no surface within the Reach"}};
    for (const auto& [attributes, words] : cases)
    {
        Row row(attributes, 4);
        BD_RIS_EXPECT_REFUSAL(row.helper.Prepare(), words);
    }
    {
        Row row({}, 4);
        row.helper.GetStation(1).controller->SetAttribute("Period", TimeValue(Seconds(1)));
        BD_RIS_EXPECT_REFUSAL(row.helper.Prepare(), "the same Period");
        BD_RIS_EXPECT_REFUSAL(row.helper.GetStation(3), "no base station 3");
    }
    Scene scene;
    scene.Stand({5, 5, 0}, 1);
    BD_RIS_EXPECT_REFUSAL(scene.helper.InstallBaseStation(Vector(30, 0, 0)), "before the targets");
}

} // namespace
