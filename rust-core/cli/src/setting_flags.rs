//! One flag for each row of the engine's settings table.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use proze_engine::model::settings::{SETTINGS, Setting};
use std::collections::BTreeMap;

pub struct SettingFlags(pub BTreeMap<String, String>);

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = SETTINGS.iter().filter_map(|setting| {
            let values: Vec<_> = matches.get_many::<String>(setting.name)?.map(String::as_str).collect();
            Some((setting.name.to_owned(), values.join(",")))
        });
        Ok(SettingFlags(given.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(SETTINGS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

fn flag(setting: &Setting) -> Arg {
    let Setting { name, default, meaning } = *setting;
    let help =
        if default.is_empty() { meaning.to_owned() } else { format!("{meaning} [default: {default}]") };
    let mut flag = Arg::new(name).long(name).help(help).help_heading("Settings").value_name("VALUE");
    if name.contains(char::is_uppercase) {
        let dashed = |c: char| if c.is_uppercase() { format!("-{}", c.to_lowercase()) } else { c.into() };
        flag = flag.alias(name.chars().map(dashed).collect::<String>());
    }
    match default {
        "true" | "false" => flag.num_args(0..=1).default_missing_value("true").value_name("true|false"),
        _ => flag.action(ArgAction::Append),
    }
}
