// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRAJECTORY_H
#define BD_RIS_TRAJECTORY_H

#include "ns3/mobility-model.h"
#include "ns3/nstime.h"
#include "ns3/vector.h"

#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Where a target is at one time.
 */
struct TrajectoryPoint
{
    Time time;    ///< From the start of the simulation.
    double x = 0; ///< In metres.
    double y = 0; ///< In metres.
    double z = 0; ///< In metres.
};

/**
 * \ingroup bd-ris
 * A time during which a target is in the scene without a break.
 */
struct Visit
{
    Time start; ///< The time of its first point.
    Time stop;  ///< The time of its last point, which may be the first too.
};

/**
 * \ingroup bd-ris
 * A target's path. It exists from its first point to its last, except during gaps longer than
 * maxGap, and goes from each point to the next in a straight line at constant speed. A jump is two
 * points 1 ns apart.
 */
struct Trajectory
{
    std::string id;                      ///< The target's name in the trace.
    std::vector<TrajectoryPoint> points; ///< At least one, at strictly rising times.
    /// The target is absent between two points that are further apart in time than this.
    std::optional<Time> maxGap = std::nullopt;

    /// \return when the target is present, in order of time; one visit unless maxGap is set
    std::vector<Visit> GetVisits() const;

    /// \return the id (0) or the points (1), so that `auto& [id, points] = trajectory` compiles
    template <size_t I>
    auto& get() // NOLINT(readability-identifier-naming): the language asks for this name
    {
        return std::get<I>(std::tie(id, points));
    }

    /// \return the id (0) or the points (1) of a constant trajectory
    template <size_t I>
    const auto& get() const // NOLINT(readability-identifier-naming)
    {
        return std::get<I>(std::tie(id, points));
    }
};

/**
 * \ingroup bd-ris
 * How to read a trace. Messages call each option by its flag, such as `--frameRate`.
 */
struct TraceOptions
{
    /// A table's columns in order, as in "frame,id,x,y,-". Each is time, frame, id, x, y, z, or -
    /// for one to skip. If this is empty, the header names them.
    std::string columns;
    /// Frames a second, for a table that counts frames. 0 means that it is not given.
    double frameRate = 0;
    /// Metres for each unit of the file's coordinates, applied before the offset.
    double scale = 1;
    /// Whether to move all times so that the earliest is 0.
    bool rebase = false;
    /// What is added to every position, in metres.
    Vector offset;
    /// A target is absent between two of its rows that are more seconds apart than this. With 0,
    /// it never is.
    double maxGap = 0;
    /// Is given each doubt about the file, as a sentence. If empty, they go to std::clog.
    std::function<void(const std::string&)> warn;
};

/**
 * \ingroup bd-ris
 * Reads a trace: a table with columns such as `time,id,x,y`, SUMO's floating car data (FCD), ns-2's
 * or BonnMotion's movements, or TUM poses, also in gzip. The content tells which, not the name.
 *
 * \param path the file
 * \param offset added to every position, in metres
 * \return one or more trajectories: ids that are whole numbers first, by value, then the others
 * in alphabetical order of their bytes
 * \throws Error that names the file and the line
 */
std::vector<Trajectory> ReadTrajectories(const std::string& path, const Vector& offset = {});

/**
 * \ingroup bd-ris
 * Reads a trace with options. It is a template only so that `{}` still means an offset.
 *
 * \param path the file
 * \param options how to read it
 * \return the trajectories, in the same order as without options
 * \throws Error that names the file and the line, and the option that would help
 */
template <typename = void>
std::vector<Trajectory> ReadTrajectories(const std::string& path, const TraceOptions& options);

/**
 * \ingroup bd-ris
 * Makes a model that follows a trajectory. It rests at the first point until that point's time, and
 * at the last from then on. At a point, the velocity is that of the leg that starts there; during a
 * jump it is zero. The model schedules no events, so it never fires CourseChange, and it refuses
 * SetPosition().
 *
 * \param trajectory is copied
 * \return the model, to aggregate to a Node
 * \throws Error if there is no point, a position is not finite, or the times do not rise
 */
Ptr<MobilityModel> MakeMobility(const Trajectory& trajectory);

} // namespace ns3::bdris

/// \cond
// A structured binding takes a trajectory apart into its id and its points.
template <>
struct std::tuple_size<ns3::bdris::Trajectory> : std::integral_constant<size_t, 2>
{
};

template <size_t I>
struct std::tuple_element<I, ns3::bdris::Trajectory>
    : std::tuple_element<I, std::tuple<std::string, std::vector<ns3::bdris::TrajectoryPoint>>>
{
};

/// \endcond

#endif // BD_RIS_TRAJECTORY_H
