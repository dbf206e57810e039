// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PROGRAM_IO_H
#define BD_RIS_PROGRAM_IO_H

#include "ns3/box.h"

#include <cstdio>
#include <functional>
#include <string>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// \return the shortest text that reads back as \p value, whatever the locale
std::string NumberToText(double value);

/**
 * Reads a list of numbers that a flag was given.
 * \param flag the flag's name without dashes, for the message
 * \param text finite numbers with commas between them
 * \return the numbers, at least one
 * \throws Error that names the flag and the word that is not a number
 */
std::vector<double> ParseNumbers(const std::string& flag, const std::string& text);

/**
 * Reads groups of numbers that a flag was given, such as `0,20:15,20`.
 * \param flag the flag's name without dashes, for the message
 * \param text groups with colons between them, or nothing
 * \param count how many numbers each group has, with commas between them
 * \return the groups
 * \throws Error that names the flag and the group, also if a number is 10⁷ or more in size
 */
std::vector<std::vector<double>> ParseNumberGroups(const std::string& flag,
                                                   const std::string& text,
                                                   std::size_t count);

/**
 * Reads rectangles that a flag was given, such as `0,0,4,3:6,0,9,3`.
 * \param flag the flag's name without dashes, for the message
 * \param text groups of x0,y0,x1,y1 with colons between them, or nothing
 * \return boxes that reach from 1 km below z = 0 to 1 km above
 * \throws Error that names the flag, also unless x0 < x1 and y0 < y1
 */
std::vector<Box> ParseRectangles(const std::string& flag, const std::string& text);

/// \return the one rectangle in the \p text of \p flag \throws Error as ParseRectangles() does
Box ParseRectangle(const std::string& flag, const std::string& text);

/**
 * Writes a file all at once, so that after a failure the old file is still there. A pipe or a
 * device is written directly.
 * \param path the file
 * \param write writes the content to the stream that it is given
 * \throws Error that names the file, if anything fails
 */
void WriteFile(const std::string& path, const std::function<void(std::FILE*)>& write);

/// Writes \p content to \p path in the same way.
void WriteFile(const std::string& path, const std::string& content);

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_PROGRAM_IO_H
