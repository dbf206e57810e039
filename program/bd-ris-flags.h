// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_FLAGS_H
#define BD_RIS_FLAGS_H

#include "ns3/vector.h"

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace ns3::bdris
{

/// \ingroup bd-ris
/// Settings, each as its name and its value.
using NamedValues = std::vector<std::pair<std::string, std::string>>;

/**
 * \ingroup bd-ris
 * A program's command line. It takes what ns-3's CommandLine takes and
 * leaves the Print... options to it, but checks every value in full, where CommandLine would read
 * "12abc" as 12, cut a file name at a space, or abort.
 *
 * Each Add() binds a variable, whose present value is the default and need not be in range. The
 * variable must outlive this object. SEM, the Simulation Execution Manager for ns-3, reads the help
 * as text, so keep "--" and square brackets out of it. If a flag is repeated, the last value holds.
 */
class Flags
{
  public:
    /**
     * \param file the program's `__FILE__`
     * \param usage what the program does
     */
    Flags(std::string file, std::string usage);

    /// Adds a whole number from \p low to \p high.
    void Add(const std::string& name,
             const std::string& help,
             uint32_t& value,
             uint32_t low,
             uint32_t high);

    /// Adds a finite number from \p low to \p high.
    void Add(const std::string& name,
             const std::string& help,
             double& value,
             double low,
             double high);

    /// Adds a switch; `--name` alone sets it.
    void Add(const std::string& name, const std::string& help, bool& value);

    /// Adds text: one of \p choices if there are any. It may be empty only if its default is.
    void Add(const std::string& name,
             const std::string& help,
             std::string& value,
             const std::vector<std::string>& choices = {});

    /// Adds a displacement in metres, written `x,y` or `x,y,z`.
    void Add(const std::string& name, const std::string& help, Vector& value);

    /// Shows the default of the flag \p name as `auto`, and accepts that. Every other value then
    /// counts as a change, even the one that its variable started with.
    void DefaultToAuto(const std::string& name);

    /// Lets the flag \p name hold \p word in place of a value, and start with it if \p byDefault.
    /// GetValue() then returns the word.
    void AllowWord(const std::string& name, const std::string& word, bool byDefault = false);

    /// Accepts `--name`, which asks for an action as PrintHelp does. It is no setting, so it is
    /// not listed with the flags, and not logged. WasGiven() tells of it.
    void AddOption(const std::string& name);

    /**
     * Sets the variables, global values and attribute defaults. A Print... option prints and exits.
     * \throws Error that names the first bad argument
     */
    void Parse(int argc, const char* const* argv);

    /**
     * SEM passes every flag, at its default if need be, so that counts as not given.
     * \return whether the command line, or Supply(), moved the flag \p name from its default
     */
    bool WasChanged(const std::string& name) const;

    /// \return whether the command line has the flag, option or attribute \p name
    bool WasGiven(const std::string& name) const;

    /**
     * A flag that is given at its default counts as set, unless that is `auto`, or every flag is
     * given, as SEM does.
     * \return whether the command line, or Supply(), chose a value for the flag \p name
     */
    bool WasSet(const std::string& name) const;

    /// \return whether the command line itself chose a value for the flag \p name, which then holds
    /// against Supply()
    bool WasChosen(const std::string& name) const;

    /**
     * Gives the flag \p name the value \p text from another source, such as a scene. If the command
     * line set it, that holds, and \p text is only checked.
     * \throws Error that says what is valid
     */
    void Supply(const std::string& name, const std::string& text);

    /// \return whether there is a flag \p name
    bool Has(const std::string& name) const;

    /// \return the program's name, from its source file
    std::string GetProgram() const;

    /// \return the attributes and global values on the command line, in order
    const NamedValues& GetOthers() const;

    /// \return what the flag \p name holds now, as text that would set it
    std::string GetValue(const std::string& name) const;

    /// \return what each flag's variable holds now, as text that would set it, in order of Add()
    NamedValues GetValues() const;

  private:
    /// One flag.
    struct Flag
    {
        std::string name;                            ///< Without dashes.
        std::string help;                            ///< One line.
        std::function<void(const std::string&)> set; ///< Throws an Error that says what is valid.
        std::function<std::string()> get;            ///< The variable, as text.
        std::string bare = {};                       ///< What the flag means with no "=", if any.
        std::string initial = {};                    ///< The default, as text.
        bool given = false;                          ///< Whether the command line has it.
        std::string automatic = {}; ///< What `auto` stands for, if it may be given.
        bool changed = false;       ///< Whether it has left its default.
        bool supplied = false;      ///< Whether its value is from Supply().

        /// Sets the variable from \p text, which may be `auto`, and notes a change.
        void Set(const std::string& text);
    };

    /// Keeps \p flag and notes its default.
    void Register(Flag flag);
    /// \return the flag \p name, which must have been added
    const Flag& Find(const std::string& name) const;
    /// \return the flag \p name, to be changed
    Flag& Find(const std::string& name);
    /// Lets CommandLine act on the Print... options among \p arguments.
    void Print(const std::vector<std::string>& arguments) const;
    /// Acts on one argument.
    void Apply(const std::string& argument);

    std::string m_file;                    ///< Names the program in the help.
    std::string m_usage;                   ///< Heads the help.
    std::vector<Flag> m_flags;             ///< In order of Add().
    NamedValues m_others;                  ///< The attributes and global values given.
    std::map<std::string, bool> m_options; ///< Whether each option was given.
};

/**
 * \ingroup bd-ris
 * Runs a program's \p body. An exception, or a failure to write to standard output, becomes one
 * line on standard error.
 * \return the status of \p body, or 1 after such a failure
 */
int GuardedMain(int argc, char** argv, int (*body)(int, char**));

} // namespace ns3::bdris

#endif // BD_RIS_FLAGS_H
