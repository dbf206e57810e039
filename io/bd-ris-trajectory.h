// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRAJECTORY_H
#define BD_RIS_TRAJECTORY_H

#include "ns3/mobility-model.h"
#include "ns3/nstime.h"
#include "ns3/vector.h"

#include <string>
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
 * A target's path. It exists from its first point to its last, and goes from each to the next in a
 * straight line at constant speed. A jump is two points 1 ns apart.
 */
struct Trajectory
{
    std::string id;                      ///< The target's name in the trace.
    std::vector<TrajectoryPoint> points; ///< At least one, at strictly rising times.
};

/**
 * \ingroup bd-ris
 * Reads a trace: CSV with the columns `time,id,x,y` and optionally `z`, an ns-2 movement file, or
 * SUMO's floating car data (FCD) in XML. The content tells which, not the name.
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

#endif // BD_RIS_TRAJECTORY_H
