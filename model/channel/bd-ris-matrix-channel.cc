// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-matrix-channel.h"

#include "detail/bd-ris-matrix-rays.h"

#include "ns3/bd-ris-isolated.h"
#include "ns3/bd-ris-medium.h"
#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

#include <iostream>
#include <map>
#include <utility>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(MatrixChannel);

namespace
{

constexpr int64_t STREAMS_EACH = 8; // more than any of the three models uses, in any release
constexpr std::size_t MAX_STAND_INS = 4096;

/// A scenario of TR 38.901, with its models of the path loss and of the line of sight.
struct Scenario
{
    const char* name;
    Ptr<ThreeGppPropagationLossModel> (*makeLoss)();
    Ptr<ChannelConditionModel> (*makeCondition)();
};

template <typename Loss, typename Condition>
constexpr Scenario
Describe(const char* name)
{
    return {name,
            []() -> Ptr<ThreeGppPropagationLossModel> { return CreateIsolated<Loss>(); },
            []() -> Ptr<ChannelConditionModel> { return CreateIsolated<Condition>(); }};
}

const Scenario&
FindScenario(const std::string& name)
{
    static const std::array<Scenario, 5> scenarios{
        Describe<ThreeGppUmiStreetCanyonPropagationLossModel,
                 ThreeGppUmiStreetCanyonChannelConditionModel>("UMi-StreetCanyon"),
        Describe<ThreeGppUmaPropagationLossModel, ThreeGppUmaChannelConditionModel>("UMa"),
        Describe<ThreeGppRmaPropagationLossModel, ThreeGppRmaChannelConditionModel>("RMa"),
        Describe<ThreeGppIndoorOfficePropagationLossModel,
                 ThreeGppIndoorMixedOfficeChannelConditionModel>("InH-OfficeMixed"),
        Describe<ThreeGppIndoorOfficePropagationLossModel,
                 ThreeGppIndoorOpenOfficeChannelConditionModel>("InH-OfficeOpen")};
    for (const Scenario& scenario : scenarios)
    {
        if (name == scenario.name)
        {
            return scenario;
        }
    }
    throw Error("Scenario is \"",
                name,
                "\"; it must be UMi-StreetCanyon, UMa, RMa, InH-OfficeMixed or InH-OfficeOpen");
}

/// The condition that MatrixChannel has decided on for the hop at hand.
class GivenCondition : public ChannelConditionModel
{
  public:
    Ptr<ChannelCondition> GetChannelCondition(Ptr<const MobilityModel>,
                                              Ptr<const MobilityModel>) const override
    {
        m_condition->SetLosCondition(lineOfSight ? ChannelCondition::LOS : ChannelCondition::NLOS);
        m_condition->SetO2iCondition(ChannelCondition::O2O);
        // Some releases keep it, to see whether the next one differs.
        return CopyObject(m_condition);
    }

    int64_t AssignStreams(int64_t) override
    {
        return 0;
    }

    bool lineOfSight = true;

  private:
    Ptr<ChannelCondition> m_condition = CreateObject<ChannelCondition>();
};

/// \return axes whose first is along \p line, and whose second is level
Eigen::Matrix3d
AxesAlong(const Point& line)
{
    return Pose::Axes(std::atan2(line.y(), line.x()), std::atan2(line.z(), line.head<2>().norm()));
}

/// \return one antenna, through which to ask a model about one end
Ptr<PhasedArrayModel>
MakeProbe()
{
    const auto probe = CreateIsolated<UniformPlanarArray>();
    probe->SetAttribute("NumColumns", UintegerValue(1));
    probe->SetAttribute("NumRows", UintegerValue(1));
    return probe;
}

/// The present draw for two nodes.
struct Drop
{
    /// Carries the paths to the ends \p a and \p b, at \p wavelength.
    void MoveTo(const Point& a, const Point& b, double wavelength)
    {
        const Eigen::Matrix3d turn = AxesAlong(b - a) * AxesAlong(to - from).transpose();
        for (Path& path : rays.others)
        {
            const Point departure = (turn * path.departure).normalized();
            const Point arrival = (turn * path.arrival).normalized();
            const double nearer = ((departure + path.departure).dot(a - from) +
                                   (arrival + path.arrival).dot(b - to)) /
                                  2;
            path.gain *= std::polar(1.0, 2 * PI * nearer / wavelength);
            path.departure = departure;
            path.arrival = arrival;
        }
        from = a;
        to = b;
    }

    std::array<Ptr<PhasedArrayModel>, 2> probes{MakeProbe(), MakeProbe()};
    bool lineOfSight = true; ///< The condition that the model was last given.
    Ptr<const MatrixBasedChannelModel::ChannelMatrix> matrix; ///< What the rays were read from.
    detail::MatrixRays rays; ///< With the carrier's phase, as they are between the ends below.
    Point from = Point::Zero();
    Point to = Point::Zero();
    double amplitude = 1; ///< What the path loss leaves.
};

} // namespace

/// The models, and what they have drawn.
struct MatrixChannel::State
{
    /// \return the mobility by which the models know \p end
    Ptr<MobilityModel> Identify(const Endpoint& end)
    {
        if (end.mobility && end.mobility->GetObject<Node>())
        {
            return end.mobility;
        }
        const Point place = end.mobility ? Point::Zero() : end.position;
        Ptr<MobilityModel>& standIn = standIns[{end.mobility, {place.x(), place.y(), place.z()}}];
        if (!standIn)
        {
            if (standIns.size() > MAX_STAND_INS)
            {
                throw Error("the MatrixChannel was asked about more than ",
                            MAX_STAND_INS,
                            " points that are not nodes, and ns-3's models keep a draw for each: "
                            "move one node from point to point");
            }
            standIn = CreateObject<ConstantPositionMobilityModel>();
            CreateObject<Node>()->AggregateObject(standIn);
        }
        standIn->SetPosition(ToVector(end.position));
        return standIn;
    }

    /// \return what the path loss leaves between \p a and \p b
    double GetAmplitude(const Ptr<MobilityModel>& a, const Ptr<MobilityModel>& b) const
    {
        // The UMi model of ns-3.37 takes the first end for the lower one.
        const bool isLower = a->GetPosition().z <= b->GetPosition().z;
        const double db = loss ? loss->CalcRxPower(0, isLower ? a : b, isLower ? b : a) : 0;
        if (!std::isfinite(db))
        {
            throw Error(loss->GetInstanceTypeId().GetName(),
                        " has no finite loss between ",
                        a->GetPosition(),
                        " and ",
                        b->GetPosition(),
                        ": heights must be above the ground, which is at z = 0");
        }
        return std::pow(10.0, std::min(db, 0.0) / 20);
    }

    void AssignStreams(int64_t stream) const
    {
        if (stream >= 0 && condition)
        {
            DynamicCast<ThreeGppChannelModel>(model)->AssignStreams(stream);
            loss->AssignStreams(stream + STREAMS_EACH);
            condition->AssignStreams(stream + 2 * STREAMS_EACH);
        }
    }

    Ptr<MatrixBasedChannelModel> model;
    Ptr<PropagationLossModel> loss;
    Ptr<ChannelConditionModel> condition; ///< Null if the models are the user's.
    Ptr<GivenCondition> given;            ///< The same, unless it is the standard's.
    std::tuple<double, bool, std::string, std::string, bool, Time> settings; ///< Those it is for.
    bool warnedOfHeight = false;
    std::map<std::pair<Ptr<MobilityModel>, std::array<double, 3>>, Ptr<MobilityModel>> standIns;
    std::map<std::pair<uint32_t, uint32_t>, Drop> drops; ///< By node, the lower number first.
};

TypeId
MatrixChannel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::MatrixChannel")
            .SetParent<HopChannel>()
            .SetGroupName("BdRis")
            .AddConstructor<MatrixChannel>()
            .AddAttribute(
                "Scenario",
                "The scenario of TR 38.901: UMi-StreetCanyon, UMa, RMa, InH-OfficeMixed or "
                "InH-OfficeOpen.",
                StringValue("UMi-StreetCanyon"),
                MakeStringAccessor(&MatrixChannel::SetScenario, &MatrixChannel::GetScenario),
                MakeStringChecker())
            .AddAttribute(
                "Condition",
                "Which hops have a line of sight: los for all, nlos for none, or standard, which "
                "draws it once for each hop with the scenario's probability. With the Medium's "
                "Blockage, the buildings decide instead.",
                StringValue("standard"),
                MakeStringAccessor(&MatrixChannel::SetCondition, &MatrixChannel::GetCondition),
                MakeStringChecker())
            .AddAttribute("Shadowing",
                          "Whether the path loss has the scenario's log-normal shadowing.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&MatrixChannel::m_shadowing),
                          MakeBooleanChecker())
            .AddAttribute(
                "UpdatePeriod",
                "How long ns-3 keeps the clusters of a hop; 0 keeps them for the whole run.",
                TimeValue(Seconds(0)),
                MakeTimeAccessor(&MatrixChannel::m_updatePeriod),
                MakeTimeChecker(Seconds(0)));
    return tid;
}

MatrixChannel::MatrixChannel() = default;
MatrixChannel::~MatrixChannel() = default;

void
MatrixChannel::DoDispose()
{
    m_state.reset();
    HopChannel::DoDispose();
}

void
MatrixChannel::SetScenario(std::string scenario)
{
    m_scenario = FindScenario(scenario).name;
}

std::string
MatrixChannel::GetScenario() const
{
    return m_scenario;
}

void
MatrixChannel::SetCondition(std::string condition)
{
    if (condition != "standard" && condition != "los" && condition != "nlos")
    {
        throw Error("Condition is \"", condition, "\"; it must be standard, los or nlos");
    }
    m_condition = std::move(condition);
}

std::string
MatrixChannel::GetCondition() const
{
    return m_condition;
}

void
MatrixChannel::SetModels(Ptr<MatrixBasedChannelModel> model, Ptr<PropagationLossModel> loss)
{
    if (!model)
    {
        throw Error("SetModels() needs a MatrixBasedChannelModel, not a null pointer");
    }
    m_state = std::make_unique<State>();
    m_state->model = model;
    m_state->loss = loss;
}

void
MatrixChannel::Check(const Medium& medium) const
{
    const bool isOwn = !m_state || m_state->condition;
    if (medium.HasBlockage() && isOwn && m_condition != "standard")
    {
        throw Error("the Medium's Blockage and the MatrixChannel's Condition both say which hops "
                    "have a line of sight: set one of them");
    }
    if (medium.GetPathLossExponent() != 2 || medium.GetDirectPath() != 0)
    {
        throw Error("the Medium's ",
                    medium.GetDirectPath() != 0 ? "DirectPath" : "PathLossExponent",
                    " is a setting of free space, and the MatrixChannel finds its own paths: leave "
                    "it at its default");
    }
    if (!isOwn)
    {
        HopChannel::Check(medium);
    }
}

int64_t
MatrixChannel::AssignStreams(int64_t stream)
{
    m_stream = stream;
    if (m_state)
    {
        m_state->AssignStreams(stream);
    }
    return 3 * STREAMS_EACH;
}

void
MatrixChannel::Prepare(const Medium& medium)
{
    const double frequency = medium.GetFrequency();
    if (m_state && !m_state->condition)
    {
        if (std::exchange(std::get<double>(m_state->settings), frequency) == frequency)
        {
            return;
        }
        for (const Ptr<Object>& part : {Ptr<Object>(m_state->model), Ptr<Object>(m_state->loss)})
        {
            if (DoubleValue own; part && part->GetAttributeFailSafe("Frequency", own) &&
                                 std::abs(own.Get() / frequency - 1) > 1e-9)
            {
                std::get<double>(m_state->settings) = 0;
                throw Error("the Frequency of ",
                            part->GetInstanceTypeId().GetName(),
                            " is ",
                            own.Get(),
                            " Hz, and the Medium's is ",
                            frequency,
                            " Hz");
            }
        }
        return;
    }
    const bool blockage = medium.HasBlockage();
    const auto settings =
        std::tie(frequency, blockage, m_scenario, m_condition, m_shadowing, m_updatePeriod);
    if (m_state && m_state->settings == settings)
    {
        return;
    }
    if (const double highest = m_scenario == "RMa" ? 30e9 : 100e9;
        frequency < 0.5e9 || frequency > highest)
    {
        throw Error("TR 38.901 describes ",
                    m_scenario,
                    " from 0.5 to ",
                    highest / 1e9,
                    " GHz, and the carrier is at ",
                    frequency / 1e9,
                    " GHz");
    }
    const Scenario& scenario = FindScenario(m_scenario);
    auto state = std::make_unique<State>();
    state->settings = settings;
    if (blockage || m_condition != "standard")
    {
        state->condition = state->given = CreateObject<GivenCondition>();
    }
    else
    {
        state->condition = scenario.makeCondition();
    }
    const auto model = CreateIsolated<ThreeGppChannelModel>();
    model->SetScenario(m_scenario);
    model->SetFrequency(frequency);
    model->SetChannelConditionModel(state->condition);
    model->SetAttribute("UpdatePeriod", TimeValue(m_updatePeriod));
    const Ptr<ThreeGppPropagationLossModel> loss = scenario.makeLoss();
    loss->SetFrequency(frequency);
    loss->SetChannelConditionModel(state->condition);
    loss->SetAttribute("ShadowingEnabled", BooleanValue(m_shadowing));
    state->model = model;
    state->loss = loss;
    state->AssignStreams(m_stream);
    m_state = std::move(state);
}

void
MatrixChannel::FindPaths(const Medium& medium,
                         const Endpoint& from,
                         const Endpoint& to,
                         Paths& paths)
{
    Prepare(medium);
    State& state = *m_state;
    if ((to.position - from.position).norm() < medium.GetWavelength()) // no model covers this
    {
        paths.push_back(Path::Straight(from.position,
                                       to.position,
                                       medium.UnobstructedHop(from.position, to.position)));
        return;
    }
    if (const double z = std::min(from.position.z(), to.position.z());
        z < 1 && state.condition && !std::exchange(state.warnedOfHeight, true))
    {
        std::clog << "warning: TR 38.901 has its ground at z = 0 and its antennas at least 1 m "
                     "above it, and one is at z = "
                  << z << ", so the path loss is outside the model's range\n";
    }

    Ptr<MobilityModel> first = state.Identify(from);
    Ptr<MobilityModel> second = state.Identify(to);
    std::pair nodes{first->GetObject<Node>()->GetId(), second->GetObject<Node>()->GetId()};
    const bool reversed = nodes.first > nodes.second;
    if (reversed)
    {
        std::swap(first, second);
        std::swap(nodes.first, nodes.second);
    }
    const Point& a = (reversed ? to : from).position;
    const Point& b = (reversed ? from : to).position;
    Drop& drop = state.drops[nodes];
    if (state.given)
    {
        const bool lineOfSight = m_condition != "nlos" && !medium.IsBlocked(a, b);
        state.given->lineOfSight = lineOfSight;
        if (std::exchange(drop.lineOfSight, lineOfSight) != lineOfSight && drop.matrix &&
            drop.matrix->m_generatedTime == Simulator::Now())
        {
            drop.probes[0] = MakeProbe(); // ns-3 forms no second matrix for them in one instant
        }
    }
    const auto matrix = state.model->GetChannel(first, second, drop.probes[0], drop.probes[1]);
    if (!matrix)
    {
        throw Error(state.model->GetInstanceTypeId().GetName(), " gave no channel");
    }

    const bool isNew = matrix != drop.matrix;
    if (isNew)
    {
        if (!drop.matrix)
        {
            state.GetAmplitude(first, second); // ns-3's first shadowing is unrelated to its second
        }
        drop.matrix = matrix;
        drop.rays = detail::ReadRays(*state.model, *matrix, first, second, medium.GetFrequency());
        drop.from = ToPoint(first->GetPosition());
        drop.to = ToPoint(second->GetPosition());
        const Complex lag = medium.UnobstructedHop(drop.from, drop.to);
        for (Path& path : drop.rays.others)
        {
            path.gain *= lag / std::abs(lag);
        }
    }
    if (isNew || a != drop.from || b != drop.to)
    {
        drop.amplitude = state.GetAmplitude(first, second);
        drop.MoveTo(a, b, medium.GetWavelength());
    }

    const Complex free = medium.UnobstructedHop(a, b);
    const Path straight =
        Path::Straight(from.position,
                       to.position,
                       drop.amplitude * drop.rays.straight * free / std::abs(free));
    if (drop.rays.straight > 0)
    {
        paths.push_back(straight);
    }
    for (const Path& ray : drop.rays.others)
    {
        Path& path = paths.emplace_back(ray);
        path.gain *= drop.amplitude;
        path.delay += straight.delay;
        if (reversed)
        {
            std::swap(path.departure, path.arrival);
        }
    }
}

} // namespace ns3::bdris
