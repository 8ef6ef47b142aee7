package org.example.survey;

import java.util.LinkedHashMap;
import java.util.Map;

/** Buttons of which at most one is on. */
public class RadioGroup {
    /** Clears the selection. */
    public static final String OFF = "Off";

    private final Map<String, Boolean> buttons = new LinkedHashMap<>();

    public RadioGroup(String... options) {
        for (String option : options) {
            buttons.put(option, false);
        }
    }

    public void select(String option) {
        if (!OFF.equals(option) && !buttons.containsKey(option)) {
            throw new IllegalArgumentException("No such option: " + option);
        }
        buttons.replaceAll((name, wasOn) -> name.equals(option));
    }

    public String selection() {
        return buttons.keySet().stream().filter(buttons::get).findFirst().orElse(OFF);
    }

    public long buttonsOn() {
        return buttons.values().stream().filter(isOn -> isOn).count();
    }
}
