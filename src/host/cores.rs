//! How many cores the process may use.

/// At least 1.
#[cfg(not(target_os = "linux"))]
pub(crate) fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, std::num::NonZero::get)
}

#[cfg(target_os = "linux")]
pub(crate) use linux::core_count;

/// Here `available_parallelism` allocates, and aborts when it cannot.
#[cfg(target_os = "linux")]
mod linux {
    use std::fs::File;
    use std::io::{Cursor, Read, Write};

    /// At least 1.
    pub(crate) fn core_count() -> usize {
        let mut listing = [0; 4096];
        let groups = read("/proc/self/cgroup", &mut listing).unwrap_or_default();
        allowed_cores().min(least_quota("/sys/fs/cgroup", groups).unwrap_or(usize::MAX)).max(1)
    }

    #[expect(unsafe_code, reason = "the affinity has no safe interface")]
    fn allowed_cores() -> usize {
        // SAFETY: the set is plain bits, and the call is told its size.
        let count = unsafe {
            let mut cores = std::mem::zeroed::<libc::cpu_set_t>();
            match libc::sched_getaffinity(0, size_of_val(&cores), &raw mut cores) {
                0 => libc::CPU_COUNT(&cores).into(),
                _ => libc::sysconf(libc::_SC_NPROCESSORS_ONLN),
            }
        };
        count.try_into().unwrap_or(1)
    }

    /// The whole cores' worth of time that these control groups and their parents grant, as in a container.
    fn least_quota(root: &str, groups: &str) -> Option<usize> {
        let paths = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let quotas = paths.flat_map(|(controllers, path)| {
            let levels = path.match_indices('/').map(|(end, _)| &path[..end]).chain([path]);
            levels.filter_map(move |level| {
                let number = |file, word| number_in(format_args!("{root}/{controllers}{level}/{file}"), word);
                let (quota, period) = match controllers {
                    "" => (number("cpu.max", 0)?, number("cpu.max", 1)?),
                    _ if controllers.split(',').any(|name| name == "cpu") => {
                        (number("cpu.cfs_quota_us", 0)?, number("cpu.cfs_period_us", 0)?)
                    }
                    _ => return None,
                };
                quota.checked_div(period)
            })
        });
        quotas.min()
    }

    fn number_in(path: std::fmt::Arguments, word: usize) -> Option<usize> {
        // `File::open` would copy a longer path to the heap.
        let mut name = Cursor::new([0; 380]);
        name.write_fmt(path).ok()?;
        let name = str::from_utf8(&name.get_ref()[..name.position() as usize]).ok()?;
        read(name, &mut [0; 64])?.split_whitespace().nth(word)?.parse().ok()
    }

    fn read<'a>(path: &str, room: &'a mut [u8]) -> Option<&'a str> {
        let len = File::open(path).ok()?.read(room).ok()?;
        str::from_utf8(&room[..len]).ok()
    }

    #[cfg(test)]
    mod tests {
        use std::{env, fs, process, thread};

        use super::*;

        #[test]
        fn the_count_is_that_of_the_standard_library() {
            assert_eq!(core_count(), thread::available_parallelism().unwrap().get());
        }

        #[test]
        fn the_tightest_group_of_either_version_sets_the_quota() {
            let root = env::temp_dir().join(format!("polycleave-groups-{}", process::id()));
            for (file, text) in [
                ("jobs/cpu.max", "350000 100000\n"),
                ("jobs/one/cpu.max", "max 100000\n"),
                ("cpu,cpuacct/cpu.cfs_quota_us", "200000\n"),
                ("cpu,cpuacct/cpu.cfs_period_us", "100000\n"),
            ] {
                fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
                fs::write(root.join(file), text).unwrap();
            }
            let quotas = ["0::/jobs/one\n", "3:memory:/\n2:cpu,cpuacct:/box\n", "0::/\n"]
                .map(|groups| least_quota(root.to_str().unwrap(), groups));
            fs::remove_dir_all(root).unwrap();
            assert_eq!(quotas, [Some(3), Some(2), None]);
        }
    }
}
