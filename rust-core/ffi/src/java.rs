//! The native half of `dev.proze.bridge.Engine`.

use jni::errors::{Result, ThrowRuntimeExAndDefault};
use jni::objects::{JByteArray, JObject};
use jni::strings::JNIStr;
use jni::{Env, EnvUnowned, JValue, jni_sig, jni_str};
use proze_engine::model::event::Event;
use proze_engine::pipeline::entry;

#[unsafe(no_mangle)]
extern "system" fn Java_dev_proze_bridge_Engine_run<'caller>(
    mut env: EnvUnowned<'caller>,
    engine: JObject<'caller>,
    request: JByteArray<'caller>,
) -> JByteArray<'caller> {
    env.with_env(|env| run(env, &engine, &request)).resolve::<ThrowRuntimeExAndDefault>()
}

fn run<'caller>(
    env: &mut Env<'caller>,
    engine: &JObject,
    request: &JByteArray,
) -> Result<JByteArray<'caller>> {
    let json = env.convert_byte_array(request)?;
    // Once the listener has thrown, no more may be called; its exception surfaces after the run.
    let mut relayed = Ok(());
    let response = entry::parse(&json).and_then(|request| {
        entry::serve(&request, |event| {
            if relayed.is_ok() {
                relayed = relay(env, engine, event);
            }
        })
    });
    relayed?;
    match response.map(|response| response.agent_argument) {
        Ok(Some(argument)) => return env.byte_array_from_slice(argument.as_bytes()),
        Ok(None) => {}
        Err(error) => call(env, engine, jni_str!("fail"), &error.to_string())?,
    }
    Ok(JByteArray::default())
}

fn relay(env: &mut Env, engine: &JObject, event: Event) -> Result<()> {
    match event {
        Event::Info { text } => call(env, engine, jni_str!("info"), &text),
        Event::Warning { text } => call(env, engine, jni_str!("warn"), &text),
        Event::Progress { text } => call(env, engine, jni_str!("progress"), &text),
    }
}

fn call(env: &mut Env, engine: &JObject, method: &JNIStr, text: &str) -> Result<()> {
    // The frame frees each array, which would otherwise live as long as the run.
    env.with_local_frame(2, |env| {
        let bytes = env.byte_array_from_slice(text.as_bytes())?;
        env.call_method(engine, method, jni_sig!("([B)V"), &[JValue::Object(&bytes)]).map(drop)
    })
}
