// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRACE_FLAGS_H
#define BD_RIS_TRACE_FLAGS_H

#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-localization-helper.h"
#include "ns3/bd-ris-trajectory.h"

#include <string>
#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The flag `--trace`, and those that say how to read the file: `--offset`, `--columns`,
 * `--frameRate`, `--scale`, `--rebase` and `--maxGap`.
 */
class TraceFlags
{
  public:
    /// Adds the flags to \p flags, which must outlive this object. \p help describes `--trace`.
    TraceFlags(Flags& flags, const std::string& help);

    TraceFlags(const TraceFlags&) = delete;
    TraceFlags& operator=(const TraceFlags&) = delete;

    /// \return the flags' names
    static const std::vector<std::string>& GetNames();

    /// \param path the trace that is read if the user names none
    void SetFallback(const std::string& path);

    /// \return the trace's file; empty if there is none
    const std::string& GetPath() const;

    /// \throws Error if a flag says how to read a trace, and there is none
    void Check() const;

    /**
     * Reads the trace. With `--offset=auto` it prints the offset that it found.
     * \param helper has the base station and the surfaces, which `--offset=auto` needs
     * \return the trajectories
     * \throws Error if there is no trace, or it cannot be read
     */
    std::vector<Trajectory> Read(const LocalizationHelper& helper);

    /// \return the offset as text that would set it; after Read() it is never `auto`
    std::string GetOffset() const;

  private:
    const Flags& m_flags;   ///< The command line.
    std::string m_path;     ///< The flag `--trace`.
    std::string m_fallback; ///< The trace without that flag.
    TraceOptions m_options; ///< The other flags.
    bool m_read = false;    ///< Whether the trace has been read.
};

/**
 * \ingroup bd-ris
 * Installs the targets of a trace, and warns if none of them comes before the run ends.
 * \param helper has the base station
 * \param trajectories one for each target
 * \param end the last instant of the run
 * \return the last instant of any target, but no later than \p end
 */
Time InstallTrace(LocalizationHelper& helper,
                  const std::vector<Trajectory>& trajectories,
                  Time end = Time::Max());

} // namespace ns3::bdris

#endif // BD_RIS_TRACE_FLAGS_H
