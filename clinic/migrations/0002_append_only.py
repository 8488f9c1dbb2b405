from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("clinic", "0001_initial")]
