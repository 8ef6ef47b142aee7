pluginManagement {
    repositories { mavenLocal() }
    plugins { id("dev.proze") version System.getProperty("proze.version") }
}
rootProject.name = "kotlin-scripts"
