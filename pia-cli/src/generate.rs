#[derive(clap::Args)]
pub(crate) struct Words {}

impl Words {
    pub(crate) fn execute(self, _out: &mut dyn std::io::Write) -> crate::outcome::Outcome {
        Err(crate::outcome::Failure::input("this command is not available"))
    }
}
#[derive(clap::Args)]
pub(crate) struct Sample {}

impl Sample {
    pub(crate) fn execute(self, _out: &mut dyn std::io::Write) -> crate::outcome::Outcome {
        Err(crate::outcome::Failure::input("this command is not available"))
    }
}
#[derive(clap::Args)]
pub(crate) struct Violations {}

impl Violations {
    pub(crate) fn execute(self, _out: &mut dyn std::io::Write) -> crate::outcome::Outcome {
        Err(crate::outcome::Failure::input("this command is not available"))
    }
}
