// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PATH_FILE_H
#define BD_RIS_PATH_FILE_H

#include "ns3/bd-ris-sampled-channel.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// What a ray tracer has found.
struct PathFile
{
    std::vector<PathSample> samples; ///< One for each pair of positions.
    double frequency = 0;            ///< The carrier in Hz, or 0 if the file does not say.
};

/**
 * \param path a paths file, which is CSV, or the folder of a Q-D scenario, or a file in the
 *        QdFiles folder of one
 * \return its samples
 * \throws Error that names the file, and the line if there is one
 */
PathFile ReadPaths(const std::string& path);

/// Writes \p samples as the paths file \p path, which is replaced only when the new one is
/// complete. \throws Error if it cannot be written
void WritePaths(const std::string& path, const std::vector<PathSample>& samples);

/// The hop channel whose samples are in a file that ReadPaths() can read.
class PathFileChannel : public SampledChannel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// Finds the paths as SampledChannel::FindPaths() does, and reads the file the first time.
    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   Paths& paths) override;

  private:
    /// \param path the attribute File
    void SetFile(std::string path);
    /// \return the attribute File
    std::string GetFile() const;

    std::string m_file; ///< Attribute File.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_PATH_FILE_H
