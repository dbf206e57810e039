// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-tools.h"

#include "ns3/bd-ris-error.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <filesystem>
#include <iostream>
#include <spawn.h>
#include <sys/wait.h>

extern char** environ; // NOLINT(readability-redundant-declaration): only glibc declares it

namespace ns3::bdris
{
namespace
{

std::vector<std::filesystem::path>
ModuleFolders()
{
    std::vector<std::filesystem::path> folders;
    Dl_info library{};
    if (dladdr(reinterpret_cast<void*>(&ModuleFolders), &library) != 0 && library.dli_fname)
    {
        folders.push_back(std::filesystem::path(library.dli_fname).parent_path() / "bd-ris");
    }
#ifdef BD_RIS_SOURCE_DIR
    folders.emplace_back(BD_RIS_SOURCE_DIR);
#endif
    return folders;
}

/// \return the path of \p name in the first of \p folders that has it; else throws, with \p advice
std::string
Find(const std::string& name, const std::vector<std::filesystem::path>& folders, const char* advice)
{
    std::string tried;
    for (const auto& folder : folders)
    {
        std::error_code ignored;
        if (std::filesystem::is_regular_file(folder / name, ignored))
        {
            return (folder / name).string();
        }
        tried.append(tried.empty() ? " in " : " or ").append(folder.string());
    }
    throw Error("cannot find '", name, "'", tried, advice);
}

std::string
FindTool(const std::string& name)
{
    const char* advice = "; set BD_RIS_TOOLS to the tool's folder";
    const char* chosen = std::getenv("BD_RIS_TOOLS");
    return chosen != nullptr && *chosen != '\0' ? Find(name, {chosen}, advice)
                                                : Find("utils/" + name, ModuleFolders(), advice);
}

} // namespace

std::string
FindShipped(const std::string& name)
{
    return Find(name, ModuleFolders(), "");
}

void
RunTool(const std::string& name, const std::vector<std::string>& arguments)
{
    std::string path = FindTool(name);
    std::vector<std::string> words = arguments;
    std::vector<char*> argv{path.data()};
    for (auto& word : words)
    {
        argv.push_back(word.data());
    }
    argv.push_back(nullptr);

    std::cout.flush(); // what this program has printed comes before the tool's output
    pid_t child = 0;
    if (const int code = posix_spawn(&child, path.c_str(), nullptr, nullptr, argv.data(), environ))
    {
        throw Error("cannot run ",
                    path,
                    ": ",
                    code == ENOENT ? "its interpreter is not installed" : std::strerror(code));
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
    {
        if (errno != EINTR)
        {
            throw Error("cannot wait for ", path, ": ", std::strerror(errno));
        }
    }
    if (WIFSIGNALED(status))
    {
        throw Error(path, " was ended by signal ", WTERMSIG(status));
    }
    if (WEXITSTATUS(status) != 0)
    {
        throw Error(path, " failed with status ", WEXITSTATUS(status));
    }
}

} // namespace ns3::bdris
